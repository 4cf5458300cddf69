"""The check finds each kind of circle, and only circles."""

import tempfile
import unittest
from pathlib import Path

import circles


def circle(**files: str) -> list[str]:
    """`a_b` is the file a/b.rs."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {"lib": "", **files}.items():
            path = Path(folder, *name.split("_")).with_suffix(".rs")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return sorted(circles.circle(Path(folder)))


class Circles(unittest.TestCase):
    def test_two_modules(self) -> None:
        found = circle(a="use crate::b::B;", b="use std::{fmt, io};\nuse super::{a::{self, A}};")
        self.assertEqual(found, ["crate::a imports crate::b", "crate::b imports crate::a"])

    def test_through_a_re_export_and_a_path_in_the_code(self) -> None:
        files = {"a": "fn f() { crate::b::g() }", "b": "use crate::c::*;", "c": "use crate::X;"}
        self.assertEqual(len(circle(lib="pub use a::A as X;", **files)), 3)

    def test_a_parent_and_its_child(self) -> None:
        self.assertTrue(circle(a_mod="struct A; fn f() { b::g() }", a_b="use super::A;"))

    def test_two_folders_whose_files_make_no_circle(self) -> None:
        files = {"a_mod": "", "a_x": "use crate::b::y::Y;", "a_z": ""}
        self.assertTrue(circle(b_mod="use crate::a::z::Z;", b_y="", **files))

    def test_re_exports_comments_strings_and_tests_make_none(self) -> None:
        found = circle(
            a_mod="pub use x::X;\npub use y::Y;",
            a_x="use super::Y;\nuse crate::b::B;",
            a_y="",
            b='// use crate::a::X;\nconst T: &str = "crate::a::X";\n'
            "#[cfg(test)]\nmod tests {\n    use crate::a::X;\n}\n",
        )
        self.assertEqual(found, [])


if __name__ == "__main__":
    unittest.main()
