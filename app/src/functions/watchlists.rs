//! The lists that identities are screened against.

use countersign::kernel::ids::WatchlistId;
use countersign::people::screening::lists::{self, Imported, Upload, Watchlists};

use super::server_functions;

server_functions! {
    read "list_watchlists" fn list_watchlists() -> Watchlists = lists::list_watchlists();
    write "import_watchlists" fn import_watchlists(upload: Upload) -> Vec<Imported>
        = lists::import_watchlists(upload);
    write "refresh_watchlists" fn refresh_watchlists() -> () = lists::refresh_watchlists();
    write "delete_watchlist" fn delete_watchlist(id: WatchlistId) -> () = lists::delete_watchlist(id);
}
