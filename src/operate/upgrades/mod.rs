//! TODO

mod approvals;
mod customers;
mod sort_keys;

pub(crate) use approvals::judge_earlier_approvals;
pub(crate) use customers::describe_earlier_customers;
pub(crate) use sort_keys::key_earlier_rows;
