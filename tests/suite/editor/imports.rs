//! Programs of several files in an editor.

use serde_json::{Value, json};
use tempfile::TempDir;

use super::hover::said;
use super::{Editor, list, string};

const SHAPES: &str = "infixr 5 <+>\ndata Shape = Square Int\n\
    -- How much it covers.\narea (Square s) = s * s\na <+> b = area a + b\nunused = 0\n";

/// An editor on one file of a folder that has some others.
struct Project {
    folder: TempDir,
    editor: Editor,
}

impl Project {
    fn new(edited: &str, files: &[(&str, &str)]) -> Project {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let mut project = Project { folder, editor: Editor::new() };
        project.editor.uri = project.uri(edited);
        project.open(edited, "");
        project
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path().join(name).display())
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({"uri": self.uri(name), "text": text});
        self.editor.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// The result of a rename, or the reason for refusing it.
    fn rename(&mut self, drawing: &str, name: &str) -> String {
        let reply = self.editor.draw(drawing).try_ask("rename", json!({"newName": name}));
        match reply.get("result") {
            Some(edit) => self.editor.edited(edit),
            None => string(&reply["error"]["message"]).into(),
        }
    }
}

#[test]
fn imported_names_have_types_comments_fixities_and_definitions() {
    let mut project = Project::new("main.mhs", &[("Shapes.mhs", SHAPES)]);
    let shapes = project.uri("Shapes.mhs");
    let editor = &mut project.editor;

    editor.draw("import Shapes\nmain = ‸area (Square 1)");
    assert_eq!(editor.diagnostics(), [] as [Value; 0]);
    assert_eq!(said(editor), "area :: Shape -> Int | How much it covers.");
    let found = editor.ask("definition");
    assert_eq!((string(&found["uri"]), &found["range"]["start"]["line"]), (&*shapes, &json!(3)));

    let found = editor.draw("import Shapes\nmain = ‸Square 1").ask("definition");
    assert_eq!(found["range"]["start"], json!({"line": 1, "character": 13}));
    editor.draw("import Shapes\n‸f a = a <+> a <+> 0");
    assert_eq!(said(editor), "f :: Shape -> Int");
    let found = editor.draw("import Shapes (area)\nmain = ‸").ask("completion");
    let has = |name| list(&found["items"]).iter().any(|item| item["label"] == name);
    assert!(has("area") && !has("unused"));
}

#[test]
fn an_open_module_is_read_before_the_disk_until_it_is_closed() {
    let mut project = Project::new("main.mhs", &[("Lib.mhs", "k = 1")]);
    assert_eq!(said(project.editor.draw("import Lib\n‸main = k")), "main :: Int");
    project.open("Lib.mhs", "k = 'c'");
    assert_eq!(said(&mut project.editor), "main :: Char");

    project.open("Lib.mhs", "\nk = not 1");
    let errors = project.editor.diagnostics();
    assert_eq!(project.editor.marked(&errors), "import «Lib»\nmain = k");
    assert!(string(&errors[0]["message"]).starts_with("line 2 of Lib.mhs has an error"));
    assert!(!said(&mut project.editor).contains("forall"));

    let lib = json!({"textDocument": {"uri": project.uri("Lib.mhs")}});
    project.editor.notify("textDocument/didClose", lib);
    assert_eq!(project.editor.diagnostics(), [] as [Value; 0]);
    assert_eq!(said(&mut project.editor), "main :: Int");
}

#[test]
fn a_rename_that_another_file_would_notice_is_refused() {
    let files = [
        ("main.mhs", "import Use.Both\nmain = area + size"),
        ("Use/Both.hs", "module Use.Both (module Geo.Lib) where\nimport Geo.Lib"),
        ("Geo/other.mhs", "unused = 1"),
    ];
    let mut project = Project::new("Geo/Lib.mhs", &files);
    let refusal = |name| {
        format!(
            "main.mhs imports this file and mentions `{name}`, but a rename changes only this file"
        )
    };
    assert_eq!(project.rename("‸area = 1", "extent"), refusal("area"));
    assert_eq!(project.rename("‸unused = 1", "size"), refusal("size"));
    assert_eq!(project.rename("‸unused = 1", "spare"), "spare = 1");
    assert_eq!(project.rename("f ‸area = area", "size"), "f size = size");

    project.open("main.mhs", "import Use.Both\nmain = 1");
    assert_eq!(project.rename("‸area = 1", "extent"), "extent = 1");

    let mut project = Project::new("main.mhs", &[("Shapes.mhs", SHAPES)]);
    assert!(
        project.rename("import Shapes\nmain = ‸area", "extent").contains("not defined in this")
    );
}
