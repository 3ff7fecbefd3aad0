//! All that is held on one customer.

use countersign::console::dossier::{self, Dossier, DossierAddress};
use countersign::kernel::ids::SubjectId;

use super::server_functions;

server_functions! {
    read "view_dossier" fn view_dossier(id: SubjectId) -> Dossier = dossier::view_dossier(id);
    read "locate_dossier" fn locate_dossier(id: SubjectId) -> DossierAddress = dossier::locate_dossier(id);
}
