"""Turns the types, bounds and generics of rustdoc's JSON back into Rust."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """The variant of one of rustdoc's enums, and its content."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return f"<{text}>" if text else ""


@dataclass(frozen=True)
class Printer:
    # Rustdoc's table of the places where items are defined.
    paths: Json
    # The path by which users name each item of the workspace, from where it is defined.
    public: dict[tuple[str, ...], str]
    own_type: str = "Self"
    elided: str = "'_"

    def within(self, own_type: str) -> "Printer":
        return replace(self, own_type=own_type)

    def name(self, number: int) -> str:
        path = tuple(self.paths[str(number)]["path"])
        if path in self.public:
            return self.public[path]
        if path[0] in ("core", "alloc", "std"):
            return f"std::{path[1]}::{path[-1]}"
        if path[0] in ("serde_core", "proptest"):
            return f"{path[0].removesuffix('_core')}::{path[1]}::{path[-1]}"
        return "::".join(path)

    def path(self, path: Json, more: Iterable[str] = ()) -> str:
        kind, given = tagged(path["args"] or "none")
        if kind == "parenthesized":
            inner = replace(self, elided="'_")
            inputs = ", ".join(map(inner.type, given["inputs"]))
            return f"{self.name(path['id'])}({inputs}){inner.returns(given['output'])}"
        parts = []
        if kind == "angle_bracketed":
            parts = [self.argument(argument) for argument in given["args"]]
            parts += [self.constraint(constraint) for constraint in given["constraints"]]
        return self.name(path["id"]) + angled([*parts, *more])

    def argument(self, argument: Json) -> str:
        kind, value = tagged(argument)
        if kind == "lifetime":
            return self.elided if value == "'_" else value
        return self.type(value) if kind == "type" else value["expr"]

    def constraint(self, constraint: Json) -> str:
        kind, value = tagged(constraint["binding"])
        if kind == "equality":
            return f"{constraint['name']} = {self.type(value['type'])}"
        return f"{constraint['name']}: {self.bounds(value)}"

    def returns(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def type(self, described: Json) -> str:
        kind, value = tagged(described)
        match kind:
            case "resolved_path":
                return self.path(value)
            case "generic":
                return self.own_type if value == "Self" else value
            case "primitive":
                return "!" if value == "never" else value
            case "tuple":
                return f"({', '.join(map(self.type, value))}{',' * (len(value) == 1)})"
            case "slice":
                return f"[{self.type(value)}]"
            case "array":
                return f"[{self.type(value['type'])}; {value['len']}]"
            case "impl_trait":
                return f"impl {self.bounds(value)}"
            case "dyn_trait":
                parts = [self.path(each["trait"]) for each in value["traits"]]
                lifetimes = [value["lifetime"]] if value["lifetime"] else []
                return f"dyn {' + '.join(parts + lifetimes)}"
            case "borrowed_ref":
                lifetime, target = value["lifetime"] or self.elided, self.type(value["type"])
                if target.startswith(("dyn ", "impl ")) and " + " in target:
                    target = f"({target})"
                named = "" if lifetime == "'_" else f"{lifetime} "
                return f"&{named}{'mut ' * value['is_mutable']}{target}"
            case "qualified_path":
                owner = self.type(value["self_type"])
                return f"<{owner} as {self.path(value['trait'])}>::{value['name']}"
            case "function_pointer":
                inputs = ", ".join(self.type(each) for _, each in value["sig"]["inputs"])
                return f"fn({inputs}){self.returns(value['sig']['output'])}"
        raise NotImplementedError(kind)

    def bounds(self, bounds: Json) -> str:
        parts = []
        for kind, value in map(tagged, bounds):
            if kind == "trait_bound":
                binder = angled(each["name"] for each in value["generic_params"])
                maybe = "?" * (value["modifier"] == "maybe")
                parts.append(f"for{binder} " * bool(binder) + maybe + self.path(value["trait"]))
            elif kind == "outlives":
                parts.append(value)
            else:
                parts.append(f"use<{', '.join(tagged(each)[1] for each in value)}>")
        return " + ".join(parts)

    def parameters(self, *generics: Json) -> list[str]:
        """As they are declared, lifetimes first."""
        parts = []
        for parameter in (each for group in generics for each in group["params"]):
            kind, value = tagged(parameter["kind"])
            if kind == "const":
                parts.append(f"const {parameter['name']}: {self.type(value['type'])}")
            elif not value.get("is_synthetic"):
                is_type = kind == "type"
                bounds = self.bounds(value["bounds"]) if is_type else " + ".join(value["outlives"])
                parts.append(parameter["name"] + f": {bounds}" * bool(bounds))
        return sorted(parts, key=lambda part: not part.startswith("'"))

    def where(self, *generics: Json) -> str:
        parts = []
        for kind, value in (tagged(p) for group in generics for p in group["where_predicates"]):
            if kind != "bound_predicate":
                raise NotImplementedError(kind)
            parts.append(f"{self.type(value['type'])}: {self.bounds(value['bounds'])}")
        return f" where {', '.join(parts)}" if parts else ""


def names(generics: Json, lifetimes: bool = True) -> list[str]:
    """Generic parameters as they are passed on."""
    kinds = ((each["name"], *tagged(each["kind"])) for each in generics["params"])
    return [
        name
        for name, kind, value in kinds
        if not value.get("is_synthetic") and (lifetimes or kind != "lifetime")
    ]
