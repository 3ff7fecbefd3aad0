//! The customer's screens as a flow would show them. `public/scripts/flow-preview.js` renews them while it is edited.

use countersign::kernel::language::Language;
use countersign::tenancy::branding::Brand;
use countersign::verification::records::FlowDefinition;
use countersign::{Error, Result};
use leptos::prelude::*;

use crate::{
    components::{Tone, brand_style, callout},
    functions::{current, flows},
    page::{Visit, asset},
    pages::customer,
};

type Drawing = Box<dyn FnOnce() -> AnyView + Send>;

pub struct Preview {
    language: Language,
    brand: Brand,
    screens: Vec<Drawing>,
    /// Why the flow as typed cannot be shown.
    fault: Option<String>,
}

impl Preview {
    pub async fn of(
        visit: &Visit,
        flow: Result<FlowDefinition>,
        tag: Option<String>,
    ) -> Result<Self> {
        let language = current()?.0.settings.languages.or_english(tag.as_deref());
        let screens = async { Ok::<_, Error>(flows::preview_flow(flow?, tag.clone()).await?) };
        let (screens, fault) = match screens.await {
            Ok(screens) => (screens, None),
            // The frame is there from the start, for the script to fill once the fault is mended.
            Err(error @ Error::Invalid(_)) => (
                flows::preview_flow(FlowDefinition::default(), tag).await?,
                Some(match error.fields().first() {
                    Some(fault) => format!("{} ({})", fault.message, fault.field),
                    None => error.to_string(),
                }),
            ),
            Err(error) => return Err(error),
        };
        let brand = screens
            .first()
            .map(|screen| screen.brand.clone())
            .unwrap_or_default();
        let mut drawings: Vec<Drawing> = Vec::new();
        for screen in screens.into_iter().filter(|_| fault.is_none()) {
            let page = language.during(|| customer::preview(visit, &screen))?;
            drawings.push(Box::new(|| {
                page.preview((screen.merchant, screen.operator))
            }));
        }
        Ok(Self {
            language,
            brand,
            screens: drawings,
            fault,
        })
    }

    /// In a document of its own, so that it has a phone's width, and its forms and headings are not the editor's.
    pub fn view(self) -> AnyView {
        let (tag, direction) = (self.language.tag().to_owned(), self.language.direction());
        let screens = self
            .language
            .during(|| Vec::from_iter(self.screens.into_iter().map(|draw| draw())));
        let document = view! {
            <html lang="en">
                <head><title>"Preview"</title> <link rel="stylesheet" href=asset("/pkg/countersign.css") /> {brand_style(&self.brand)}</head>
                <body><div class="flow-screens" lang=tag dir=direction inert>{screens}</div></body>
            </html>
        };
        let document = format!("<!DOCTYPE html>{}", document.into_any().to_html());
        let fault = self.fault.map(|fault| {
            callout(
                Tone::Warning,
                format!("The preview waits for this: {fault}"),
            )
        });
        view! {
            <div data-preview-fault>{fault}</div>
            <iframe class="flow-preview" title="The customer's pages" sandbox="allow-same-origin" srcdoc=document></iframe>
            <script type="module" src=asset("/scripts/flow-preview.js")></script>
        }
        .into_any()
    }
}
