//! The flags of the language model that drafts rejections.

use anyhow::{Result, bail};
use clap::Args;
use countersign::platform::providers::LanguageModel;

use super::non_blank;

#[derive(Args)]
pub struct RewriterOptions {
    /// An OpenAI-compatible API that drafts rejections for staff, such as http://localhost:11434/v1
    #[arg(
        long,
        env = "COUNTERSIGN_LLM_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    llm_url: Option<String>,

    /// The model to ask there
    #[arg(long, env = "COUNTERSIGN_LLM_MODEL", value_name = "NAME")]
    llm_model: Option<String>,

    /// The key of that API
    #[arg(
        long,
        env = "COUNTERSIGN_LLM_KEY",
        value_name = "KEY",
        hide_env_values = true
    )]
    llm_key: Option<String>,
}

impl RewriterOptions {
    pub fn to_rewriter(&self) -> Result<Option<LanguageModel>> {
        match (non_blank(&self.llm_url), non_blank(&self.llm_model)) {
            (None, None) => Ok(None),
            (Some(url), Some(model)) => Ok(Some(LanguageModel::new(
                &url,
                non_blank(&self.llm_key),
                model,
            )?)),
            _ => bail!("a language model needs both --llm-url and --llm-model"),
        }
    }
}
