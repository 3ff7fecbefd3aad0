//! The toolbar above a case: when it is due, who has it, and what else can be done with it.
//!
//! Its forms post to the case file page, which redirects back or shows the form with its error.

use countersign::console::casework::CaseFile;
use countersign::kernel::ids::SubjectId;
use countersign::verification::approvals::Approval;
use countersign::verification::cases::{CaseEvent, OpenCase, Stage, Viewer};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::next_case::{keeping_place, queue_filters};
use crate::{
    components::{
        Clock, Editors, Moment, Tone, badge, callout, card, choice, hidden, once, stamp, timeline,
    },
    functions::cases,
    page::{Fields, Form, Visit, is_local},
    paths::QUEUE,
};

/// It renders nothing for a merchant's users.
pub struct CaseToolbar {
    pub file: Option<CaseFile>,
    /// The page to come back to, and its query.
    back: String,
    query: Fields,
    refused: Form,
    clock: Clock,
    is_reviewer: bool,
}

impl CaseToolbar {
    pub async fn of(visit: &Visit, id: SubjectId) -> Result<Self> {
        let is_staff =
            visit.caller.member()?.is_operator && visit.caller.can(Privilege::ViewReport);
        Ok(Self {
            file: if is_staff {
                Some(cases::view_case_file(id).await?)
            } else {
                None
            },
            back: visit.url(),
            query: visit.query.clone(),
            refused: Form::blank(),
            clock: Clock::of(visit),
            is_reviewer: visit.caller.can(Privilege::DecideReports),
        })
    }

    pub fn with_refused_form(self, refused: Form) -> Self {
        Self {
            back: refused
                .fields()
                .opt("back")
                .filter(|back| is_local(back))
                .unwrap_or(self.back),
            refused,
            ..self
        }
    }

    /// Whether a decision is waiting for a second approval. If so, no other can be made.
    pub fn has_proposal(&self) -> bool {
        self.file
            .as_ref()
            .is_some_and(|file| file.approval.is_some())
    }

    pub fn view(&self) -> AnyView {
        let Some(file) = &self.file else {
            return ().into_any();
        };
        let editors = Editors::new(&self.back, self.refused.clone()).posting_to(self.target(file));
        let summary = match &file.open {
            Some(case) => {
                let escalated = case.is_escalated.then(|| badge(Tone::Warning, "Escalated"));
                let keeper =
                    keeper(case).map_or("Unclaimed".into(), |keeper| format!("With {keeper}"));
                view! { {escalated} <span>"Due " {due_time(case, self.clock)}</span> <span>{case.organisation.clone()}</span> <span>{keeper}</span> }.into_any()
            }
            None => file
                .rule
                .as_ref()
                .map(|rule| format!("The rule “{}” acted on this case.", rule.rule_name))
                .into_any(),
        };
        let tools = self.is_reviewer.then(|| self.tools(file, &editors));
        let question = match (&file.approval, &file.open) {
            (Some(approval), _) => self.proposal(file, approval, &editors),
            (None, Some(case)) if case.stage == Stage::Sample && self.is_reviewer => {
                self.spot_check(file, &editors)
            }
            _ => ().into_any(),
        };
        view! {
            <div class="desk">
                <p>{summary}</p>
                <div class="actions"><a class="btn btn-sm btn-ghost" href=keeping_place(format!("/cases/{}", file.id), &self.query)>"Case file"</a> {tools}</div>
            </div>
            {file.open.as_ref().and_then(|case| viewers(case, self.clock))}
            {question}
            {editors.other_refusal()}
        }
        .into_any()
    }

    pub fn timeline(&self) -> AnyView {
        let moment = |event: &CaseEvent| Moment {
            tone: event_tone(&event.kind),
            title: event.title.clone(),
            detail: Some(
                event
                    .note
                    .as_ref()
                    .map_or(event.by.clone(), |note| format!("{}: {note}", event.by)),
            ),
            when: self.clock.relative(event.at),
        };
        let story = |file: &CaseFile| match file.timeline.is_empty() {
            true => view! { <p class="muted timeline">"Nothing has happened yet."</p> }.into_any(),
            false => timeline(file.timeline.iter().map(moment).collect()),
        };
        self.file
            .as_ref()
            .map(|file| card("Timeline", story(file)))
            .into_any()
    }

    /// How many comments and escalations the timeline holds.
    pub fn remarks(&self) -> usize {
        let events = self.file.iter().flat_map(|file| &file.timeline);
        let is_remark = |kind: &str| kind.ends_with("commented") || kind.ends_with("escalated");
        events.filter(|event| is_remark(&event.kind)).count()
    }

    fn target(&self, file: &CaseFile) -> String {
        let query = self.query.with("back", &self.back).to_query();
        format!("/cases/{}?{query}", file.id)
    }

    /// A form with a single button. `key` is the keyboard shortcut that focuses it.
    fn action_button(
        &self,
        file: &CaseFile,
        action: &'static str,
        class: &'static str,
        label: &'static str,
        key: Option<&'static str>,
    ) -> AnyView {
        let proposal = file
            .approval
            .as_ref()
            .map(|approval| hidden("proposal", approval.id.to_string()));
        view! {
            <form method="post" action=self.target(file)>
                {once()}
                {stamp()} {hidden("back", &self.back)} {proposal}
                <button type="submit" class=class name="action" value=action data-focus-key=key>{label}</button>
            </form>
        }
        .into_any()
    }

    /// A button that opens a dialog with a text area. `first` adds a control above that.
    fn action_dialog(
        &self,
        editors: &Editors,
        spec: ActionDialog,
        first: impl FnOnce(&crate::components::Editor) -> AnyView,
    ) -> AnyView {
        let editor = editors
            .editor(spec.action, spec.action, Fields::default())
            .hidden("back", &self.back);
        let words = editor.field(spec.field, spec.prompt);
        let words = if spec.is_required {
            words.required()
        } else {
            words
        };
        let controls = vec![first(&editor), words.textarea(3)];
        let button = view! { <button type="button" class="btn btn-sm" popovertarget=spec.action data-key=spec.key>{spec.label}</button> };
        (button, editor.view(spec.label, controls, spec.save)).into_any()
    }

    fn tools(&self, file: &CaseFile, editors: &Editors) -> Vec<AnyView> {
        let mut tools = vec![self.action_dialog(editors, COMMENT, |_| ().into_any())];
        if let Some(case) = &file.open {
            let is_mine = case.claim.as_ref().is_some_and(|claim| claim.is_mine);
            let people = file
                .reviewers
                .iter()
                .map(|reviewer| choice(reviewer.id, &reviewer.name));
            let spec = ActionDialog {
                label: if is_mine { "Hand over" } else { "Assign" },
                ..ASSIGN
            };
            tools.push(self.action_dialog(editors, spec, |editor| {
                editor
                    .field("userId", "To")
                    .placeholder("Anyone: back to the queue")
                    .select(people)
            }));
            tools.extend(
                (!case.is_escalated)
                    .then(|| self.action_dialog(editors, ESCALATE, |_| ().into_any())),
            );
            tools.push(match &case.claim {
                _ if case.is_own_proposal => ().into_any(),
                None => self.action_button(file, "claim", "btn btn-sm", "Claim", None),
                Some(_) if is_mine => {
                    self.action_button(file, "release", "btn btn-sm", "Put back", None)
                }
                Some(_) => self.action_button(file, "take-over", "btn btn-sm", "Take over", None),
            });
        }
        tools.push(next_button(&self.query, Some(file.id), "btn btn-sm"));
        tools
    }

    fn proposal(&self, file: &CaseFile, approval: &Approval, editors: &Editors) -> AnyView {
        let grounds: Vec<_> = approval
            .grounds
            .iter()
            .map(|ground| ground.label().to_lowercase())
            .collect();
        let heading = format!(
            "{} asks for a second approval: {}.",
            approval.proposed_by,
            grounds.join(", ")
        );
        let approve = approval.may_approve.then(|| {
            self.action_button(
                file,
                "approve",
                "btn btn-sm btn-primary",
                "Approve",
                Some("c"),
            )
        });
        let spec = ActionDialog {
            label: if approval.may_approve {
                "Decline"
            } else {
                "Withdraw"
            },
            ..DECLINE
        };
        let decline = self.is_reviewer.then(|| {
            self.action_dialog(editors, spec, |_| {
                hidden("proposal", approval.id.to_string())
            })
        });
        let mut detail = approval.changes.join(" ");
        if file.reviewers.is_empty() && !approval.may_approve {
            detail += " There is no other reviewer to approve it. An administrator can invite one, or the proposal can be withdrawn.";
        }
        question_banner(heading, detail, (approve, decline).into_any())
    }

    fn spot_check(&self, file: &CaseFile, editors: &Editors) -> AnyView {
        let rule = file.rule.as_ref().map_or("", |rule| &rule.rule_name);
        let answers = (
            self.action_button(
                file,
                "right",
                "btn btn-sm btn-primary",
                "I would clear it too",
                Some("c"),
            ),
            self.action_dialog(editors, DISPUTE, |_| ().into_any()),
        );
        let advice = "If it is wrong, the clearance is overturned, every merchant that relied on it is told, and the rule is switched off.";
        question_banner(
            format!("Spot check: the rule “{rule}” cleared this."),
            advice.into(),
            answers.into_any(),
        )
    }
}

struct ActionDialog {
    action: &'static str,
    label: &'static str,
    key: &'static str,
    field: &'static str,
    prompt: &'static str,
    is_required: bool,
    save: &'static str,
}

const COMMENT: ActionDialog = ActionDialog {
    action: "comment",
    label: "Comment",
    key: "m",
    field: "comment",
    prompt: "Only staff see it",
    is_required: true,
    save: "Add comment",
};
const ASSIGN: ActionDialog = ActionDialog {
    action: "assign",
    label: "Assign",
    key: "a",
    field: "note",
    prompt: "What they should know",
    is_required: false,
    save: "Pass it on",
};
const ESCALATE: ActionDialog = ActionDialog {
    action: "escalate",
    label: "Escalate",
    key: "x",
    field: "note",
    prompt: "What a manager should look at",
    is_required: true,
    save: "Escalate the case",
};
const DECLINE: ActionDialog = ActionDialog {
    action: "decline",
    label: "Decline",
    key: "r",
    field: "note",
    prompt: "Why",
    is_required: false,
    save: "End the proposal",
};
const DISPUTE: ActionDialog = ActionDialog {
    action: "wrong",
    label: "The rule was wrong",
    key: "r",
    field: "note",
    prompt: "What it missed",
    is_required: true,
    save: "Overturn it, and switch the rule off",
};

fn question_banner(heading: String, detail: String, answers: AnyView) -> AnyView {
    callout(
        Tone::Warning,
        view! { <div class="desk-question"><p><strong>{heading}</strong> " " {detail}</p> <div class="actions">{answers}</div></div> },
    )
}

/// `skip` is the case on the current page, which goes back into the queue.
pub fn next_button(query: &Fields, skip: Option<SubjectId>, class: &'static str) -> AnyView {
    view! {
        <form method="post" action=format!("{QUEUE}?{}", queue_filters(query).to_query())>
            {once()}
            {skip.map(|id| hidden("skip", id.to_string()))}
            <button type="submit" class=class data-key="n">"Next case"</button>
        </form>
    }
    .into_any()
}

pub fn due_time(case: &OpenCase, clock: Clock) -> AnyView {
    match clock.is_past(case.due_at) {
        true => {
            view! { <span class="text-danger font-medium">{clock.relative(case.due_at)}</span> }
                .into_any()
        }
        false => clock.relative(case.due_at),
    }
}

fn viewers(case: &OpenCase, clock: Clock) -> Option<AnyView> {
    let line = |viewer: &Viewer| {
        view! { <strong>{format!("{} has this case open", viewer.name)}</strong> ", last seen " {clock.relative(viewer.seen_at)} ". " }.into_any()
    };
    let lines: Vec<AnyView> = case.viewers.iter().map(line).collect();
    (!lines.is_empty()).then(|| callout(Tone::Warning, lines))
}

/// Its [`keeper`], or else who has it open.
pub fn held_by(case: &OpenCase) -> Option<String> {
    keeper(case).or_else(|| Some(format!("{} (has it open)", case.viewers.first()?.name)))
}

/// Who has claimed it, or else whom it is assigned to.
fn keeper(case: &OpenCase) -> Option<String> {
    let claimed = case.claim.as_ref().map(|claim| {
        if claim.is_mine {
            "you".into()
        } else {
            claim.by.clone()
        }
    });
    claimed.or_else(|| Some(format!("{} (assigned)", case.assignee.as_ref()?.name)))
}

fn event_tone(kind: &str) -> Tone {
    match kind.rsplit('.').next().unwrap_or_default() {
        "cleared" | "approved" | "resolved" | "sample_confirmed" => Tone::Success,
        "rejected" | "retracted" | "confirmed" | "declined" | "sample_disputed" => Tone::Danger,
        "flagged" | "escalated" | "proposed" => Tone::Warning,
        "commented" | "submitted" => Tone::Info,
        _ => Tone::Neutral,
    }
}
