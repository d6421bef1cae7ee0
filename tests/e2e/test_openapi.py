"""The served OpenAPI document. That answers match it is checked by the client, in every test; that no route
is missing from it, by routes_test.c."""
import json
import re

import jsonschema
import pytest

from harness import openapi
from harness.client import Reply


def test_the_document_is_whole_and_describes_only_real_routes(server):
    served = server.anonymous.api("GET", "/openapi.json")
    assert served["openapi"].startswith("3.1") and served["servers"] == [{"url": "/api/v1"}]
    assert served["components"] == openapi.document()["components"]
    for reference in re.findall(r'"\$ref": "([^"]+)"', json.dumps(served)):
        assert openapi.resolve({"$ref": reference})
    for schema in served["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(schema)

    ids = []
    for path, operations in openapi.document()["paths"].items():
        for method, written in operations.items():
            operation = served["paths"][path][method]
            assert "x-permission" in operation, f"{method} {path} is no route"
            assert operation["summary"] and operation["tags"]
            assert written["responses"].items() <= operation["responses"].items()
            parameters = [openapi.resolve(parameter) for parameter in operation["parameters"]]
            assert [each["name"]
                    for each in parameters if each["in"] == "path"] == re.findall(r"{(\w+)}", path)
            ids.append(operation["operationId"])
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("fault", [{"admin": "yes"}, {"surprise": 1}])
def test_the_check_notices_a_wrong_answer(ada, fault):
    reply = ada.rest("GET", "/session")
    with pytest.raises((AssertionError, jsonschema.ValidationError)):
        openapi.check("GET", "/api/v1/session",
                      Reply(200, reply.headers, json.dumps({**reply.json, **fault})))
