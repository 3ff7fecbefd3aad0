//! The lists that identities are screened against.

use countersign::kernel::ids::WatchlistId;
use countersign::people::screening::lists::{self, Imported, Publisher, Upload, Watchlists};
use countersign::people::screening::{self, ScreeningPolicy};

use super::server_functions;

server_functions! {
    read "list_watchlists" fn list_watchlists() -> Watchlists = lists::list_watchlists();
    write "import_watchlists" fn import_watchlists(upload: Upload) -> Vec<Imported>
        = lists::import_watchlists(upload);
    write "refresh_watchlists" fn refresh_watchlists() -> () = lists::refresh_watchlists();
    write "switch_on_watchlist" fn switch_on_watchlist(publisher: Publisher) -> () = lists::switch_on_watchlist(publisher);
    write "switch_off_watchlist" fn switch_off_watchlist(publisher: Publisher) -> () = lists::switch_off_watchlist(publisher);
    write "set_screening_policy" fn set_screening_policy(policy: ScreeningPolicy) -> () = screening::set_screening_policy(policy);
    write "delete_watchlist" fn delete_watchlist(id: WatchlistId) -> () = lists::delete_watchlist(id);
}
