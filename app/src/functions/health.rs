//! The state of the installation.

use countersign::console::checklist::{self, Checklist};
use countersign::operate::health::{self, Health};
use countersign::platform::features::{self, Features};

use super::server_functions;

server_functions! {
    read "view_checklist" fn view_checklist() -> Checklist = checklist::view_checklist();
    read "view_health" fn view_health() -> Health = health::view_health();
    read "view_features" fn view_features() -> Features = features::view_features();
    write "set_features" fn set_features(switches: Features) -> () = features::set_features(switches);
    write "retry_jobs" fn retry_jobs(name: String) -> u64 = health::retry_jobs(name);
    write "retry_messages" fn retry_messages() -> u64 = health::retry_messages();
}
