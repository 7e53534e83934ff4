//! `include/mrep.h` is what cbindgen makes of the source. `make header` rewrites it.

use std::{env, fs, path::Path};

#[test]
fn the_committed_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap())
        .with_src(root.join("src/ffi/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut generated);
    let generated = plain_pointers(&String::from_utf8(generated).unwrap());
    let path = root.join("include/mrep.h");
    if env::var_os("MREP_WRITE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == generated,
        "the header is stale: run `make header`"
    );
}

/// cbindgen gives each use of the transparent `ArrayIn<T>` and `ArrayOut<T>` a typedef. C readers are better
/// served by the pointer itself.
fn plain_pointers(header: &str) -> String {
    let mut aliases = Vec::new();
    let mut paragraphs = Vec::new();
    for paragraph in header.split("\n\n") {
        let typedef = paragraph.lines().last().and_then(|line| line.strip_prefix("typedef "));
        match typedef.and_then(|rest| rest.strip_suffix(';')?.rsplit_once('*')) {
            Some((pointee, alias)) => aliases.push((format!("{alias} "), format!("{pointee}*"))),
            None => paragraphs.push(paragraph),
        }
    }
    let header = paragraphs.join("\n\n").replace("char * ", "char *");
    aliases.iter().fold(header, |text, (alias, pointer)| text.replace(alias, pointer))
}
