//! Reads what each source file of a crate imports from that crate.

use std::{fs, path::Path};

use proc_macro2::{TokenStream, TokenTree};

/// A module or an item, as its path from the crate's root.
pub type Name = Vec<String>;

pub struct Import {
    pub from: Name,
    pub to: Name,
}

/// Of every file under `folder`, which holds the module `module`.
pub fn of_folder(folder: &Path, module: &[String]) -> Vec<Import> {
    let mut imports = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = module.to_vec();
        module.extend((stem != "mod" && stem != "lib").then(|| stem.to_owned()));
        if path.is_dir() {
            imports.extend(of_folder(&path, &module));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            imports.extend(of_source(&fs::read_to_string(&path).unwrap(), &module));
        }
    }
    imports
}

/// Every path that starts with `crate` or `super`: in a `use`, in an expression or inside a macro.
pub fn of_source(source: &str, module: &[String]) -> Vec<Import> {
    let mut imports = Vec::new();
    scan(source.parse().unwrap(), module, &mut imports);
    imports
}

fn scan(stream: TokenStream, module: &[String], imports: &mut Vec<Import>) {
    let tokens = Vec::from_iter(stream);
    for (at, token) in tokens.iter().enumerate() {
        match (&tokens[..at], token) {
            ([.., TokenTree::Ident(keyword), name], TokenTree::Group(body)) if keyword == "mod" => {
                scan(
                    body.stream(),
                    &[module, &[name.to_string()]].concat(),
                    imports,
                );
            }
            (_, TokenTree::Group(group)) => scan(group.stream(), module, imports),
            // The second `super` of a path, and a visibility such as `pub(in crate::platform)`.
            ([.., TokenTree::Ident(word), _, _], _)
                if word == "super" && is_separator(&tokens[at - 2..]) => {}
            ([TokenTree::Ident(keyword)], _) if keyword == "in" => {}
            (_, TokenTree::Ident(word))
                if (word == "crate" || word == "super") && is_separator(&tokens[at + 1..]) =>
            {
                let targets = paths(&tokens[at..], module.to_vec()).into_iter();
                imports.extend(targets.map(|to| Import {
                    from: module.to_vec(),
                    to,
                }));
            }
            _ => {}
        }
    }
}

fn is_separator(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Punct(a), TokenTree::Punct(b), ..] if a.as_char() == ':' && b.as_char() == ':')
}

/// The paths that start at the first token, below `prefix`. Braces give several.
pub fn paths(tokens: &[TokenTree], mut prefix: Name) -> Vec<Name> {
    match tokens.first() {
        Some(TokenTree::Group(braces)) => Vec::from_iter(braces.stream())
            .split(|token| token.to_string() == ",")
            .filter(|branch| !branch.is_empty())
            .flat_map(|branch| paths(branch, prefix.clone()))
            .collect(),
        Some(TokenTree::Ident(word)) => {
            match word.to_string().as_str() {
                "crate" => prefix.clear(),
                "super" => drop(prefix.pop()),
                "self" => {}
                word => prefix.push(word.into()),
            }
            match is_separator(&tokens[1..]) {
                true => paths(&tokens[3..], prefix),
                false => vec![prefix],
            }
        }
        _ => vec![prefix],
    }
}
