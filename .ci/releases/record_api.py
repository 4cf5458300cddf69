"""Prints a Rust program that uses every public item of some crates, with its exact signature.

Usage: record_api.py CRATE.json..., where the files are rustdoc's JSON with hidden items.

The program compiles against a later release exactly if the uses still work, so the compiler judges,
and hidden re-exports, deprecated aliases and more general signatures all pass.
"""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from rust_types import Json, Printer, angled, names, tagged

HEADER = """\
// Every public item of a release, used as a program may use it. Made by record_api.py: never edit it.
#![allow(warnings)]

/// Has no traits but those that it is given here.
struct Own<Any, const PROVIDED: bool>(Any);"""

# Users cannot name these, or do not rely on them.
UNCHECKED = re.compile("Freeze|Structural|TrivialClone|Unpin|UnwindSafe")


def is_hidden(item: Json) -> bool:
    return "doc(hidden)" in json.dumps(item["attrs"])


def exports(crate: Json, module: int, path: str) -> Iterator[tuple[str, int]]:
    """Each public path under a module, and the item that it names."""
    for number in crate["index"][str(module)]["inner"]["module"]["items"]:
        item = crate["index"][str(number)]
        kind, inner = tagged(item["inner"])
        if is_hidden(item):
            continue
        if kind == "use" and inner["is_glob"]:
            yield from exports(crate, inner["id"], path)
            continue
        name, number = (inner["name"], inner["id"]) if kind == "use" else (item["name"], number)
        yield f"{path}::{name}", number
        if "module" in crate["index"].get(str(number), {"inner": {}})["inner"]:
            yield from exports(crate, number, f"{path}::{name}")


class Uses:
    """The uses of one crate's items. Each is one line, so that an error shows all of it."""

    def __init__(self, crate: Json, public: dict[tuple[str, ...], str]) -> None:
        self.index = crate["index"]
        self.print = Printer(crate["paths"], public)

    def items(self, numbers: list[int]) -> list[Json]:
        return [self.index[str(number)] for number in numbers if str(number) in self.index]

    def of(self, path: str, number: int) -> Iterator[str]:
        kind, inner = tagged(self.index.get(str(number), {"inner": "foreign"})["inner"])
        if kind in ("foreign", "module", "macro") or path != self.print.name(number):
            yield f"use {path} as _;"
        elif kind == "function":
            yield self.call(path, inner, self.print)
        elif kind in ("constant", "static"):
            yield f"const F: {self.print.type(inner['type'])} = {path};"
        elif kind == "trait":
            yield from self.trait(path, inner)
        elif kind == "type_alias":
            own = path + angled(names(inner["generics"]))
            yield self.function(f"x: {own}", "x", self.print.type(inner["type"]), inner["generics"])
        else:
            yield from self.data(path, self.index[str(number)])

    def function(self, inputs: str, body: str, output: str, generics: Json, own: str = "") -> str:
        printer = self.print.within(own)
        head = f"fn f{angled(printer.parameters(generics))}({inputs})"
        return f"{head}{f' -> {output}' * bool(output)}{printer.where(generics)} {{ {body} }}"

    def call(self, path: str, function: Json, printer: Printer, *outer: Json) -> str:
        generics, inputs = (*outer, function["generics"]), function["sig"]["inputs"]
        parameters, types = printer.parameters(*generics), [printer.type(t) for _, t in inputs]
        output = printer.returns(function["sig"]["output"])
        receiver = inputs[0][1].get("borrowed_ref") if inputs and inputs[0][0] == "self" else None
        if receiver and not receiver["lifetime"]:
            # What a method's result borrows without saying so, it borrows from `self`.
            named = replace(printer, elided="'this").returns(function["sig"]["output"])
            if named != output:
                parameters, output = ["'this", *parameters], named
                types[0] = types[0].replace("&", "&'this ", 1)
        explicit = angled(names(function["generics"], lifetimes=False))
        declared = ", ".join(f"a{i}: {each}" for i, each in enumerate(types))
        passed = ", ".join(f"a{i}" for i in range(len(types)))
        return (
            f"{'const ' * function['header']['is_const']}fn f{angled(parameters)}({declared})"
            f"{output}{printer.where(*generics)} {{ {path}{'::' * bool(explicit)}{explicit}({passed}) }}"
        )

    def arm(self, path: str, item: Json, own: str) -> str:
        """Matches a struct or variant, and gives each field its type."""
        kind, shape = tagged(tagged(item["inner"])[1]["kind"])
        fields = shape["fields"] if isinstance(shape, dict) else shape or []
        is_open = "non_exhaustive" in item["attrs"] or None in fields
        is_open = is_open or (isinstance(shape, dict) and shape["has_stripped_fields"])
        fields = self.items(fields)
        bound = [f"{field['name']}: a{i}" for i, field in enumerate(fields)] + [".."] * is_open
        pattern = f"{path} {{ {', '.join(bound)} }}"
        if not is_open and kind == "tuple":
            pattern = f"{path}({', '.join(f'a{i}' for i in range(len(fields)))})"
        elif not is_open and shape is None:
            pattern = path
        types = (self.print.within(own).type(field["inner"]["struct_field"]) for field in fields)
        typed = "".join(f"let _: {each} = a{i}; " for i, each in enumerate(types))
        return f"{pattern} => {{ {typed}}}"

    def data(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = tagged(item["inner"])
        generics = inner["generics"]
        own = path + angled(names(generics))
        if kind == "struct":
            arms = [self.arm(path, item, own)]
        else:
            variants = self.items(inner["variants"])
            arms = [self.arm(f"{path}::{each['name']}", each, own) for each in variants]
            arms += ["_ => {}"] * ("non_exhaustive" in item["attrs"])
        joined = "\n    ".join(arms) if len(arms) > 4 else " ".join(arms)
        yield self.function(f"x: {own}", f"match x {{ {joined} }}", "", generics, own)
        blocks = [each["inner"]["impl"] for each in self.items(inner["impls"])]
        for block in blocks:
            # Send and Sync come without the type's own bounds.
            if block["is_synthetic"]:
                block["generics"]["params"] = generics["params"]
        yield from self.implementations(blocks)

    def implementations(self, blocks: list[Json]) -> Iterator[str]:
        traits: dict[tuple[str, str], list[str]] = {}
        for block in blocks:
            if block["blanket_impl"] or block["is_negative"]:
                continue
            own, generics = replace(self.print, elided="'own").type(block["for"]), block["generics"]
            if "'own" in own:
                lifetime = {"name": "'own", "kind": {"lifetime": {"outlives": []}}}
                generics = {**generics, "params": [lifetime, *generics["params"]]}
            printer, members = self.print.within(own), self.items(block["items"])
            if block["trait"] is None:
                for member in (each for each in members if not is_hidden(each)):
                    kind, inner = tagged(member["inner"])
                    path = f"<{own}>::{member['name']}"
                    if kind == "function":
                        yield self.call(path, inner, printer, generics)
                    else:
                        yield self.function("", path, printer.type(inner["type"]), generics, own)
            elif not UNCHECKED.search(self.print.name(block["trait"]["id"])):
                types = [
                    f"{member['name']} = {printer.type(member['inner']['assoc_type']['type'])}"
                    for member in members
                    if "assoc_type" in member["inner"]
                ]
                key = (own, json.dumps(generics))
                traits.setdefault(key, []).append(printer.path(block["trait"], types))
        for (own, text), bounds in traits.items():
            generics = json.loads(text)
            pointer = f"std::marker::PhantomData<{own}>"
            needs = f"impl ?Sized + {' + '.join(sorted(bounds))}"
            yield self.function(
                f"x: {pointer}", "x", f"std::marker::PhantomData<{needs}>", generics, own
            )

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        generics = trait["generics"]
        own, parameters = path + angled(names(generics)), self.print.parameters(generics)
        needs = self.print.bounds(trait["bounds"])
        if "::Sealed" in needs:
            yield f"fn f{angled(parameters)}(_: impl {own}) {{}}"
            for item in self.items(trait["items"]):
                yield f"fn f<T: {own}>() {{ let _ = T::{item['name']}; }}"
            return
        for provided in (False, True):
            members = [self.member(each, provided) for each in self.items(trait["items"])]
            yield (
                f"impl{angled([*parameters, 'Any'])} {own} for Own<Any, {str(provided).lower()}>"
                f"{f' where Self: {needs}' * bool(needs)} {{"
                + "".join(f"\n    {member}" for member in members if member)
                + "\n}"
            )
        if needs:
            yield f"fn f{angled(parameters)}(x: impl {own}) -> impl {needs} {{ x }}"
        if trait["is_dyn_compatible"]:
            yield self.function(f"_: &dyn {own}", "", "", generics)
        blocks = [each["inner"]["impl"] for each in self.items(trait["implementations"])]
        # Those for the workspace's own types are found from the types.
        yield from self.implementations([each for each in blocks if self.is_foreign(each["for"])])

    def is_foreign(self, described: Json) -> bool:
        path = described.get("resolved_path")
        return not path or self.print.paths[str(path["id"])]["crate_id"] != 0

    def member(self, item: Json, provided: bool) -> str:
        """What an implementation must have, and with `provided` all that it may."""
        kind, inner = tagged(item["inner"])
        if kind == "assoc_const":
            text = f"const {item['name']}: {self.print.type(inner['type'])} = panic!();"
            return text * (provided or inner["value"] is None)
        if kind != "function":
            raise NotImplementedError(kind)
        generics, signature = inner["generics"], inner["sig"]
        inputs = ", ".join(
            f"{'self' if name == 'self' else '_'}: {self.print.type(each)}"
            for name, each in signature["inputs"]
        )
        text = (
            f"fn {item['name']}{angled(self.print.parameters(generics))}({inputs})"
            f"{self.print.returns(signature['output'])}{self.print.where(generics)} {{ todo!() }}"
        )
        return text * (provided or not inner["has_body"])


def main(files: list[str]) -> None:
    crates = {Path(file).stem: json.loads(Path(file).read_text()) for file in files}
    listed = {name: list(exports(each, each["root"], name)) for name, each in crates.items()}
    public: dict[tuple[str, ...], str] = {}
    for name, crate in crates.items():
        for path, number in listed[name]:
            if str(number) in crate["index"]:
                public.setdefault(tuple(crate["paths"][str(number)]["path"]), path)
    print(HEADER)
    for name, crate in crates.items():
        uses = Uses(crate, public)
        for path, number in sorted(listed[name]):
            print()
            for line in uses.of(path, number):
                print(f"const _: () = {{ {line} }};")


if __name__ == "__main__":
    main(sys.argv[1:])
