//! Parts of pages that several areas use. Unlike the components, they know their subject and may
//! call server functions. Start with `case_toolbar` and `next_case`, which every page of a case
//! uses. `fields`, `crops`, `checks`, `concerns`, `findings` and `decision` make up the review of
//! an ID.

pub mod case_toolbar;
pub mod checks;
pub mod company_form;
pub mod concerns;
pub mod crops;
pub mod decision;
pub mod fields;
pub mod findings;
pub mod flow_choice;
pub mod hit_comparison;
pub mod hit_decision;
pub mod next_case;
pub mod ownership;
pub mod proof_details;
pub mod proof_form;
pub mod questions;
pub mod recovery_notice;
pub mod report_table;
pub mod request_types;
pub mod row_faults;
pub mod saved_views;
pub mod sending;
pub mod standing;
pub mod tenant_filter;
pub mod trn_details;
