"""Holds messages and responses to the published schemas.

Those allow unknown fields, since clients must ignore them. Here an unknown field is an error.
"""

import json
import re
from functools import cache
from pathlib import Path

import jsonschema

FOLDER = Path(__file__).resolve().parents[2] / "protocol/schema"
FILES = {path.name: json.loads(path.read_text()) for path in FOLDER.glob("*.json")}


def dereferenced(node, file, files=FILES):
    """`node`, from `file`, with what each $ref points to in its place."""
    if isinstance(node, list):
        return [dereferenced(item, file, files) for item in node]
    if not isinstance(node, dict):
        return node
    plain = {key: dereferenced(value, file, files) for key, value in node.items()}
    if "$ref" not in plain:
        return plain
    other, pointer = plain.pop("$ref").split("#/")
    target = files[other or file]
    for step in pointer.split("/"):
        target = target[step]
    return {**dereferenced(target, other or file, files), **plain}


def parts_of(schema):
    yield schema
    for keyword in ["allOf", "anyOf", "oneOf"]:
        for part in schema.get(keyword, []):
            yield from parts_of(part)


def undocumented(value, schemas, path=""):
    """Yields the path of each field that none of the schemas describes."""
    parts = [part for schema in schemas for part in parts_of(schema)]
    if isinstance(value, list):
        described = [part["items"] for part in parts if "items" in part]
        for item in value:
            yield from undocumented(item, described, f"{path}[]")
    elif isinstance(value, dict):
        for key, field in value.items():
            found = (p.get("properties", {}).get(key, p.get("additionalProperties")) for p in parts)
            if described := list(filter(None, found)):
                yield from undocumented(field, described, f"{path}.{key}")
            else:
                yield f"{path}.{key}"


def check(value, schema):
    jsonschema.Draft202012Validator(schema).validate(value)
    unknown = sorted(set(undocumented(value, [schema])))
    assert not unknown, f"not documented: {unknown}"
    return value


@cache
def section(file, name):
    return dereferenced(FILES[file][name], file)


def check_message(message):
    return check(message, section("protocol.schema.json", "$defs")[message["type"]])


def operation(method, path):
    (operations,) = (
        operations
        for pattern, operations in section("openapi.json", "paths").items()
        if re.fullmatch(re.sub(r"{\w+}", "[^/]+", pattern), path.split("?")[0])
    )
    return operations[method.lower()]


def check_request(method, path, body):
    return check(
        body, operation(method, path)["requestBody"]["content"]["application/json"]["schema"]
    )


def check_response(method, path, status, body):
    response = operation(method, path)["responses"][str(status) if status < 400 else "default"]
    return check(body, response["content"]["application/json"]["schema"])
