//! Importing customers from a file.

use countersign::kernel::ids::ImportId;
use countersign::people::imports::{self, CustomerImport, ImportOptions};

use super::server_functions;

server_functions! {
    read "list_customer_imports" fn list_customer_imports() -> Vec<CustomerImport> = imports::list_customer_imports();
    write "upload_customers" fn upload_customers(name: String, file: Vec<u8>, options: ImportOptions) -> CustomerImport
        = imports::upload_customers(name, file, options);
    read "view_customer_import" fn view_customer_import(id: ImportId) -> CustomerImport = imports::view_customer_import(id);
    write "map_customer_import" fn map_customer_import(id: ImportId, options: ImportOptions) -> CustomerImport
        = imports::map_customer_import(id, options);
    write "start_customer_import" fn start_customer_import(id: ImportId) -> CustomerImport = imports::start_customer_import(id);
    write "discard_customer_import" fn discard_customer_import(id: ImportId) -> () = imports::discard_customer_import(id);
}
