//! Times the face index for `scripts/bench-vision`: `face_search STORED QUERIES`.
//!
//! Both files hold rows of 128 little-endian `f32`. It prints a JSON line for each query.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::time::Instant;

use countersign_vision::face::{Index, Vector};

fn vectors(path: &str) -> io::Result<impl Iterator<Item = Vector>> {
    let mut file = BufReader::new(File::open(path)?);
    Ok(std::iter::from_fn(move || {
        let mut row = [0; 512];
        file.read_exact(&mut row).ok()?;
        Vector::from_bytes(&row)
    }))
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, stored, queries] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: face_search STORED QUERIES".into());
    };
    let mut index = Index::default();
    vectors(stored)?
        .zip(0..)
        .for_each(|(vector, id)| index.add(id, &vector));
    for query in vectors(queries)? {
        let start = Instant::now();
        let ids: Vec<u64> = index
            .search(&query, 10, -1.0)
            .into_iter()
            .map(|(id, _)| id)
            .collect();
        println!(
            r#"{{"seconds": {}, "ids": {ids:?}}}"#,
            start.elapsed().as_secs_f64()
        );
    }
    Ok(())
}
