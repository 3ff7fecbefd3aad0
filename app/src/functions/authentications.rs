//! Face authentication, for merchants and for the customer whose link holds `token`.

use countersign::kernel::ids::AuthenticationId;
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::analysis::ChallengeResponse;
use countersign::verification::authentications::{
    self, AuthenticationDocument, AuthenticationFlow, AuthenticationRow, AuthenticationView,
    DocumentReceived, NewAuthentication, Started,
};

use super::server_functions;

server_functions! {
    write "start_authentication" fn start_authentication(input: NewAuthentication) -> Started
        = authentications::start_authentication(input);
    read "list_authentications" fn list_authentications(query: ListQuery) -> Paged<AuthenticationRow>
        = authentications::list_authentications(query);
    read "view_authentication" fn view_authentication(id: AuthenticationId) -> AuthenticationView
        = authentications::view_authentication(id);
    write "submit_authentication_document" fn submit_document(input: AuthenticationDocument) -> DocumentReceived
        = authentications::submit_authentication_document(input);
    read "view_authentication_step" fn view_step(token: String) -> AuthenticationFlow
        = authentications::view_authentication_step(token);
    write "send_authentication_document" fn send_document(token: String, picture: Vec<u8>) -> ()
        = authentications::send_authentication_document(token, picture);
    write "send_authentication_selfie" fn send_selfie(token: String, picture: Vec<u8>, performance: Option<ChallengeResponse>) -> ()
        = authentications::send_authentication_selfie(token, picture, performance);
}
