"""Holds each answer of the API against the OpenAPI document. The client does so in every test."""
import functools
import json
import re

import jsonschema

from . import ROOT

API = "/api/v1"
PROBLEM = {"$ref": "#/components/responses/Problem"}
CHECKED_ITEMS = 10  # of each list, since the validator is slow


@functools.cache
def document():
    """From the sources, so that checking sends no request. test_openapi.py holds it to the served one."""
    merged = {"paths": {}, "components": {}}
    for file in sorted((ROOT / "server/rest/openapi").glob("*.json")):
        fragment = json.loads(file.read_text())
        for section, parts in (("paths", fragment["paths"]), ("components", fragment.get("components", {}))):
            for name, part in parts.items():
                twice = merged[section].setdefault(name, {}).keys() & part.keys()
                assert not twice, f"{file.name} defines {twice} of {name} again"
                merged[section][name].update(part)
    return merged


def resolve(node):
    while "$ref" in node:
        node = functools.reduce(dict.__getitem__, node["$ref"].split("/")[1:], document())
    return node


def operation_for(method, path):
    """A literal segment beats a parameter, as in the server."""
    for template in sorted(document()["paths"], key=lambda template: template.count("{")):
        operations = document()["paths"][template]
        if method in operations and re.fullmatch(re.sub(r"{\w+}", "[^/]+", template), path):
            return operations[method]
    return None


def shortened(value):
    if isinstance(value, dict):
        return {name: shortened(member) for name, member in value.items()}
    return [shortened(item) for item in value[:CHECKED_ITEMS]] if isinstance(value, list) else value


def alternatives(schema):
    yield (schema := resolve(schema))
    for part in schema.get("allOf", []) + schema.get("oneOf", []) + schema.get("anyOf", []):
        yield from alternatives(part)


def undocumented(value, schema, place=""):
    """The members that an object with listed properties has beyond them. JSON Schema would allow those."""
    schemas = list(alternatives(schema))
    if isinstance(value, list):
        for item in value:
            yield from undocumented(item, {"anyOf": [s["items"] for s in schemas if "items" in s]}, place)
    known = {name: member for s in schemas for name, member in s.get("properties", {}).items()}
    if isinstance(value, dict) and known and not any("additionalProperties" in s for s in schemas):
        for name, member in value.items():
            here = f"{place}/{name}"
            yield from undocumented(member, known[name], here) if name in known else [here]


def check_value(value, schema):
    value = shortened(value)
    jsonschema.Draft202012Validator({**schema, "components": document()["components"]}).validate(value)
    assert list(undocumented(value, schema)) == [], "members that the OpenAPI document does not have"


def check(method, target, reply):
    path = target.partition("?")[0]
    if not path.startswith(API + "/") or method == "HEAD" or reply.status == 304:
        return
    responses = (operation_for(method.lower(), path.removeprefix(API)) or {}).get("responses", {})
    response = responses.get(str(reply.status), PROBLEM if reply.status >= 400 else None)
    assert response, f"{method} {path}: {reply.status} is not documented"
    content = resolve(response).get("content")
    if not content:
        assert reply.body == b""
        return
    media_type = reply.headers.get_content_type()
    assert media_type in content, f"{method} {path}: {media_type} is not documented"
    if media_type.endswith("json") and "Content-Encoding" not in reply.headers:
        check_value(reply.json, content[media_type].get("schema", {}))
