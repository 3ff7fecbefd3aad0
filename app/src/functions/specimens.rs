//! Test documents, in a sandbox.

use countersign::journeys::specimens::{
    self, IdType, Specimen, SpecimenRequest, TemplateView, Templates,
};

use super::server_functions;

server_functions! {
    read "list_templates" fn list_templates() -> Templates = specimens::list_templates();
    read "view_template" fn view_template(id_type: IdType) -> TemplateView = specimens::view_template(id_type);
    read "generate_specimen" fn generate_specimen(order: SpecimenRequest) -> Specimen = specimens::generate_specimen(order);
}
