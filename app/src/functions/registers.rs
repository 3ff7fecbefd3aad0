//! The TRN register and the ticket register.

use countersign::kernel::ids::ImportId;
use countersign::people::registers::{self, Edition, ImportView, RegisterView};

use super::server_functions;

server_functions! {
    read "list_registers" fn list_registers() -> Vec<RegisterView> = registers::list_registers();
    write "upload_register" fn upload_register(edition: Edition, file: Vec<u8>) -> ImportView
        = registers::upload_register(edition, file);
    read "view_import" fn view_import(id: ImportId) -> ImportView = registers::view_import(id);
    write "put_in_force" fn put_in_force(id: ImportId) -> ImportView = registers::put_in_force(id);
    write "discard_import" fn discard_import(id: ImportId) -> ImportView = registers::discard_import(id);
}
