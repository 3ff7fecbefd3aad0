//! A compliance service on loopback, which answers as a test tells it to.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

use serde_json::Value;

#[derive(Clone)]
pub enum Mood {
    HangsUp,
    Answers(u16, String),
}

#[derive(Clone)]
pub struct Question {
    pub authorization: String,
    pub body: Value,
}

struct State {
    mood: Mood,
    questions: Vec<Question>,
}

pub struct ComplianceService {
    pub url: String,
    state: Arc<Mutex<State>>,
}

impl ComplianceService {
    pub fn new(mood: Mood) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/screen", listener.local_addr().unwrap());
        let questions = Vec::new();
        let state = Arc::new(Mutex::new(State { mood, questions }));
        let shared = Arc::clone(&state);
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                // A server that is killed in the middle of a call leaves nobody to answer.
                let _ = answer(&stream, &shared);
            }
        });
        Self { url, state }
    }

    pub fn set(&self, mood: Mood) {
        self.state.lock().unwrap().mood = mood;
    }

    pub fn questions_about(&self, name: &str) -> Vec<Question> {
        let mut questions = self.state.lock().unwrap().questions.clone();
        questions.retain(|question| question.body["name"] == name);
        questions
    }
}

fn answer(mut stream: &TcpStream, state: &Mutex<State>) -> io::Result<()> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| {
        head.iter()
            .find_map(|line| line.strip_prefix(name))
            .unwrap_or_default()
    };
    let mut body = vec![0; header("content-length: ").parse().unwrap_or_default()];
    reader.read_exact(&mut body)?;

    let mut state = state.lock().unwrap();
    state.questions.push(Question {
        authorization: header("authorization: ").into(),
        body: serde_json::from_slice(&body)?,
    });
    match &state.mood {
        Mood::HangsUp => Ok(()),
        Mood::Answers(status, body) => write!(
            stream,
            "HTTP/1.1 {status} Answered\r\ncontent-length: {}\r\nconnection: close\r\n\r\n{body}",
            body.len()
        ),
    }
}
