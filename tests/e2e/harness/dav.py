"""Reading WebDAV answers."""
from .client import DAV

CALENDARSERVER = "{http://calendarserver.org/ns/}"


def vcard(uid, *lines, name=None, version="3.0"):
    """A card that needs no repair."""
    name = name or uid
    return "\r\n".join(["BEGIN:VCARD", f"VERSION:{version}", f"UID:{uid}", f"FN:{name}", f"N:{name};;;;",
                        *lines,
                        "END:VCARD", ""])


def _code(element):
    return int(element.findtext(DAV + "status").split()[1])


def responses(reply):
    return reply.expect(207).xml.findall(DAV + "response")


def hrefs(reply):
    return [response.findtext(DAV + "href") for response in responses(reply)]


def bare_statuses(reply):
    """By href, for the responses that have a status in place of properties."""
    return {response.findtext(DAV + "href"): _code(response) for response in responses(reply)
            if response.find(DAV + "propstat") is None}


def found(reply, href=None):
    """The elements under status 200, by name, in the only response or in that for `href`."""
    [response] = [one for one in responses(reply) if href in (None, one.findtext(DAV + "href"))]
    return {element.tag: element for propstat in response.findall(DAV + "propstat") if _code(propstat) == 200
            for element in propstat.find(DAV + "prop")}


def statuses(reply):
    """By the name of the property."""
    return {element.tag: _code(propstat) for propstat in reply.xml.iter(DAV + "propstat")
            for element in propstat.find(DAV + "prop")}


def precondition(reply):
    assert reply.xml.tag == DAV + "error"
    return reply.xml[0].tag
