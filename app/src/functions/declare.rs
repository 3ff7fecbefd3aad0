//! The macro that declares server functions.

/// Declares one Leptos server function per line.
///
/// ```text
/// use super::server_functions;
///
/// server_functions! {
///     write "withdraw_request" fn withdraw(id: RequestId) -> () = requests::withdraw(id);
///     read "open_link" fn open(token: String) -> Step = customer::open(&token);
/// }
/// ```
///
/// A `write` is not run again when its form is posted again, and a `read` is: see [`super::journal`].
///
/// The string is the function's address under `/rpc/`, unique across all subjects. It takes a
/// JSON object of its arguments and answers in JSON. The operation on the right receives the
/// platform and the caller before the arguments shown.
macro_rules! server_functions {
    ($(
        $(#[$doc:meta])*
        $effect:ident $endpoint:literal fn $name:ident($($argument:ident: $type:ty),* $(,)?) -> $output:ty
            = $($operation:ident)::+($($passed:expr),* $(,)?);
    )*) => {$(
        $(#[$doc])*
        pub fn $name($($argument: $type),*) -> $crate::functions::Call<$output> {
            // Nested, so that the struct which `#[server]` generates cannot clash with a type.
            #[::leptos::server(
                name = RpcArguments,
                prefix = "/rpc",
                endpoint = $endpoint,
                input = ::leptos::server_fn::codec::Json,
                output = ::leptos::server_fn::codec::Json,
                impl_from = false,
                impl_deref = false
            )]
            async fn run(
                $($argument: $type),*
            ) -> ::std::result::Result<$output, $crate::functions::Failure> {
                let (platform, caller) = $crate::functions::current()?;
                let call: $crate::functions::Call<$output> = Box::pin(async move {
                    $($operation)::+(&platform, &caller, $($passed),*)
                        .await
                        .map_err($crate::functions::Failure)
                });
                call.await
            }
            $crate::functions::journal::$effect($endpoint, Box::pin(run($($argument),*)))
        }
    )*};
}
pub(crate) use server_functions;
