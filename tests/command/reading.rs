//! The cross-reference, and the page with source and assembly side by side.

use crate::{CPUS, Folder};

#[test]
fn the_cross_reference_respects_scopes_records_and_units() {
    let unit = "unit tally; interface
        type cell = record count: integer; next: ^cell end;
        var Count: integer; function add(var count: integer): integer;
        implementation function add(var count: integer): integer;
        begin count := count + 1;
        add := 1 end; end.";
    let main = "program main; uses tally; label 9;
        var c: cell;
        begin c.count := add(tally.count);
        c.next^.next := nil;
        with c do
        count := 2;
        goto 9;
        9: write(count) end.";
    let folder = Folder::new().with("main.pas", main).with("tally.pas", unit);
    insta::assert_snapshot!(folder.succeeds("xref main.pas").output);
    folder.with("tally.pas", "unit tally;").fails("xref main.pas", 1, "tally.pas:1");
}

#[test]
fn a_page_links_its_two_sides_and_keeps_source_as_text() {
    let source = "program p(output);\nvar c: char;\nbegin\n  read(c);\n  \
        if c <> '&' then write('</td><script>alert(1)</script>')\nend.";
    let folder = Folder::new().with("<p>.pas", source);
    for (cpu, command) in CPUS.into_iter().zip(["compile", "build"].into_iter().cycle()) {
        folder.succeeds(&format!("{command} <p>.pas --emit html --target {cpu}"));
        let page = folder.text("<p>.html");
        assert!(page.contains("if c &lt;&gt; '&amp;' then write('&lt;/td&gt;&lt;script&gt;"));
        assert_eq!(page.matches("<script>").count(), 1);
        assert!(!page.contains("<p>.pas") && !page.contains("src=") && !page.contains("http"));
        let targets: Vec<_> =
            page.split("href=\"#").skip(1).flat_map(|it| it.split('"').next()).collect();
        assert!(targets.contains(&"s0-5") && targets.iter().any(|it| it.starts_with('a')));
        assert!(targets.iter().all(|target| page.contains(&format!("id=\"{target}\""))), "{page}");
    }
}
