"""seeds.py FOLDER: writes the first inputs of each fuzz target into FOLDER/TARGET, and FOLDER/TARGET.dict."""
import base64
import json
import random
import re
import subprocess
import sys
from pathlib import Path

PART_SEPARATOR = b"\n--8<--\n"  # as in support/fuzz.h
PROFILES = 13


def parts(*texts):
    return PART_SEPARATOR.join(text if isinstance(text, bytes) else text.encode() for text in texts)


def vcard(version, *lines):
    return "\r\n".join(["BEGIN:VCARD", f"VERSION:{version}", *lines, "END:VCARD", ""])


def scripts():
    """For the targets that read their input as choices: each profile as it is, and with some things done."""
    rng = random.Random(1)
    words = [b"\x07+441234", b"\x18012345678901234567890123", b"\x03a@b", b"\x05sip:a", b"\x02\xd0\x96"]
    for profile in range(PROFILES):
        yield bytes([profile])
        for _ in range(3):
            yield bytes([profile]) + b"".join(
                rng.choice(words) if rng.random() < 0.2 else bytes([rng.randrange(12)]) for _ in range(60))


# Records, and the files of a small card: path, name in pySim, and records.
ANN = "416e6effffff" "0791447700090010ffffffff" "ff01"
EXTENSION = "02022143" + "ff" * 9
PBR = "a80ac0034f3a01c1034f3202" "a905ca034f5003" "aa05c2034f4a04"
RULES = "800101a406830101950108" "80010290008001189700"
MESSAGE = "0107914477000900f1" "440c91447700090020" "0000" "42506070809080" "09050003070201d069"
FILES = [
    ("3f00/2fe2", "MF/EF.ICCID", ["989900000000000010f7"]),
    ("3f00/2f00", "MF/EF.DIR", ["610e4f08a0000000871002ff50025553"]),
    ("3f00/7f10/6f06", "MF/DF.TELECOM/EF.ARR", [RULES]),
    ("3f00/7f10/6f3a", "MF/DF.TELECOM/EF.ADN", [ANN]),
    ("3f00/7f10/5f3a/4f30", "MF/DF.TELECOM/DF.PHONEBOOK/EF.PBR", [PBR]),
    ("3f00/7f10/5f3a/4f4a", "MF/DF.TELECOM/DF.PHONEBOOK/EF.EXT1", [EXTENSION]),
    ("3f00/a0000000871002/6f3c", "MF/ADF.USIM/EF.SMS", [MESSAGE]),
]
DIRECTORY_FCP = "621c8202782183027f108a0105c60c900140830101830181950108" "8b012f"
FCP_2G = "0000004e6f3a040011f0220102011a"


def fcp(path, records):
    length = len(records[0]) // 2
    shape = "82024121" if path.endswith("2fe2") else f"8205422100{length:02x}{len(records):02x}"
    body = f"{shape}8302{path[-4:]}8a01058b036f06018002{length * len(records):04x}880108"
    return f"62{len(body) // 2:02x}{body}"


def records():
    texts = ["416e6e1b65ff", "8004160416ff", "81030896c141", "8203041001824142", ANN[12:] + EXTENSION,
             "610062ff", "80057369703a61", "87034142438803616263", PBR, RULES, MESSAGE, DIRECTORY_FCP, FCP_2G]
    return [bytes.fromhex(text) for text in texts + [fcp(path, content) for path, _, content in FILES]]


def images():
    files = [{"path": path.upper(), "structure": "transparent" if path.endswith("2fe2") else "linear-fixed",
              "record_length": len(content[0]) // 2, "records": {"1": content[0]}}
             for path, _, content in FILES]
    files[3].update(sfi=1, read="pin", update="pin2", record_count=3, filler=ANN, deactivated=False)
    yield json.dumps({"format": "simbook-card-image", "version": 1, "class": "uicc", "files": files})
    yield json.dumps({"format": "simbook-card-image", "version": 1, "class": "2g", "quirks": ["busy"],
                      "pin": {"code": "1234", "puk": "12345678", "enabled": True, "tries_left": 2},
                      "timing": False, "files": [files[3], dict(files[5], structure="cyclic", records=None)]})
    yield json.dumps([{"path": "3F00/7F10/6F3A", "record": 1, "old": "ff", "new": "00"}])


def dumps():
    lines = ["# directory: MF/DF.TELECOM (3f00/7f10)", f"# RAW FCP Template: {DIRECTORY_FCP}"]
    for path, name, content in FILES:
        command = "update_binary" if path.endswith("2fe2") else "update_record 1"
        lines += [f"# directory: {name} ({path})", f"# RAW FCP Template: {fcp(path, content)}",
                  f"{command} {content[0]}"]
    yield "\n".join(lines)
    yield f"# directory: MF/DF.TELECOM/EF.ADN (3f00/7f10/6f3a)\n# RAW FCP Template: {FCP_2G}\n"
    yield json.dumps({"iccid": "8999000000000000017", "files": {
        name: {"fcp_raw": fcp(path, content), "body": content} for path, name, content in FILES[1:]}})


OLD = vcard("2.1", "N;CHARSET=ISO-8859-1;ENCODING=QUOTED-PRINTABLE:M=FCller;J=\r\n=F6rg", "TEL;CELL:0171 2",
            "PHOTO;JPEG;ENCODING=BASE64:\r\n /9j/\r\n", "BDAY:19800321", "LABEL;HOME:Quay")
APPLE = vcard("3.0", "UID:ann", "FN:Ann Lee", "N:Lee;Ann;;;", "item1.TEL;type=pref:+44 7700 900001",
              "item1.X-ABLabel:_$!<Mobile>!$_", 'EMAIL;TYPE="INTERNET,WORK":ann@example.org', "NICKNAME:A,B",
              "ADR;TYPE=HOME:;;1 Quay\\, Rear;Ely;;;", "NOTE:one\\ntwo\r\n  three", "CATEGORIES:Rowing",
              "BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29", "X-ANNIVERSARY:2001-06-02", "GEO:52.4;0.26")
MODERN = vcard("4.0", "UID:urn:uuid:1", "FN:Жанна 😀", "TEL;VALUE=uri;PREF=1:tel:+33-1;ext=2", "BDAY:--0321",
               "PHOTO:data:image/png;base64,iVBO", 'ADR;LABEL="a^nb":;;;Ely;;;', "IMPP:sip:a@b", "ORG:A;B")
GROUP = vcard("4.0", "UID:g", "KIND:group", "FN:Crew", "MEMBER:urn:uuid:1")


def vcards():
    yield from (OLD, APPLE, MODERN, GROUP)
    yield parts(APPLE, OLD)
    yield parts(APPLE, vcard("2.1", "N:Lee;Anna", "TEL:123"), vcard("2.1", "N:Lee;Ann", "TEL:+447700900001"))
    yield parts(MODERN, APPLE, MODERN)


def contact_files():
    sheet = ("Name;Phone 1 - Type;Phone 1 - Value;E-mail Address;Birthday\r\n"
             '"Lée; A";Home;+44 1 ::: 2;a@b;1.2.1980\r\n')
    yield from (OLD + "stray\r\n" + MODERN + GROUP, APPLE.encode("utf-16"), "Ann,+447700900001\nBo,4.4E+11\n")
    yield from (sheet.encode(coding) for coding in ("utf-8-sig", "cp1252", "utf-16-be"))
    yield "sep=,\nFirst Name,Last Name,Mobile Phone,Home Street,Notes,Categories\nA,B,'+1,C,\"=1\n2\",x;y\n"
    yield json.dumps([{"uid": "a", "name": "Ann", "numbers": ["+1", {"value": "2", "label": "work"}],
                       "addresses": [{"city": "Ely", "preferred": True}], "birthday": "--03-21"}])


def request(line, body="", *headers):
    namespaces = 'xmlns="DAV:" xmlns:C="urn:ietf:params:xml:ns:carddav"'
    return "\n".join([line, *headers, "", body.replace("NS", namespaces)])


def dav_requests():
    book = "books/ada/friends/"
    wanted = ('<prop><getetag/><C:address-data content-type="text/vcard" version="4.0">'
              '<C:prop name="TEL" novalue="yes"/></C:address-data></prop>')
    dead = '<set><prop><displayname>A</displayname><x xmlns="y" xml:lang="en">1<z a="b"/></x></prop></set>'
    everything = request(f"PROPFIND {book}",
                         "<propfind NS><allprop/><include><sync-token/></include></propfind>", "Depth: 1")
    yield everything
    yield request("PROPFIND principals/ada/", "<propfind NS><propname/></propfind>", "Depth: 0", "Brief: t")
    yield parts(request(f"PROPPATCH {book}", f"<propertyupdate NS>{dead}<remove><prop><y/></prop></remove>"
                                             "</propertyupdate>"), everything)
    yield request("MKCOL books/ada/new/", "<mkcol NS><set><prop><resourcetype><collection/><C:addressbook/>"
                                          f"</resourcetype></prop></set>{dead}</mkcol>")
    yield request(f"REPORT {book}", f"<C:addressbook-multiget NS>{wanted}<href>/dav/{book}ann.vcf</href>"
                                    "<href>http://host/dav/%41</href></C:addressbook-multiget>")
    yield request(f"REPORT {book}", (
        f'<C:addressbook-query NS>{wanted}<C:filter test="allof"><C:prop-filter name="TEL">'
        '<C:text-match match-type="ends-with" collation="i;unicode-casemap" negate-condition="no">1'
        '</C:text-match><C:param-filter name="TYPE"><C:is-not-defined/></C:param-filter></C:prop-filter>'
        "</C:filter><C:limit><C:nresults>1</C:nresults></C:limit></C:addressbook-query>"), "Depth: 1")
    yield request(f"REPORT {book}", f"<sync-collection NS><sync-token/><sync-level>1</sync-level>{wanted}"
                                    "<limit><nresults>1</nresults></limit></sync-collection>")
    yield request("REPORT principals/ada/", '<expand-property NS><property name="principal-URL">'
                                            '<property name="displayname"/></property></expand-property>')
    yield parts(request(f"PUT {book}old.vcf", OLD, "If-None-Match: *", "Content-Type: text/vcard"),
                request(f"GET {book}old.vcf", "", "Accept: text/vcard; version=4.0", 'If-Match: W/"a", *'),
                request(f"MOVE {book}ann.vcf", "", "Destination: /dav/books/ada/spare/a.vcf", "Overwrite: F"),
                request(f"DELETE {book}old.vcf"))


def meta(name, content):
    return f'<Meta><{name} xmlns="syncml:metinf">{content}</{name}></Meta>'


def place(role, uri):
    return f"<{role}><LocURI>{uri}</LocURI></{role}>"


def command(name, *content):
    return f"<{name}><CmdID>1</CmdID>{''.join(content)}</{name}>"


def item(*content):
    return f"<Item>{''.join(content)}</Item>"


def message(version, number, *commands):
    secret = base64.b64encode(b"phone:secret").decode()
    cred = f"<Cred>{meta('Type', 'syncml:auth-basic')}<Data>{secret}</Data></Cred>" if number == 1 else ""
    return (f'<SyncML xmlns="SYNCML:SYNCML{version}"><SyncHdr><VerDTD>{version}</VerDTD>'
            f"<VerProto>SyncML/{version}</VerProto><SessionID>1</SessionID><MsgID>{number}</MsgID>"
            f"{place('Source', 'IMEI:1')}{cred}{meta('MaxMsgSize', 3000)}</SyncHdr>"
            f"<SyncBody>{''.join(commands)}</SyncBody></SyncML>")


STORES = place("Target", "contacts") + place("Source", "pb")
DEVINF = ('<Data><DevInf xmlns="syncml:devinf"><Man>Nokia</Man><SupportLargeObjs/><DataStore>'
          "<SourceRef>pb</SourceRef><MaxGUIDSize>8</MaxGUIDSize><Rx-Pref><CTType>text/x-vcard</CTType>"
          "<VerCT>2.1</VerCT></Rx-Pref></DataStore><CTCap><CTType>text/x-vcard</CTType>"
          "<PropName>N</PropName><Size>4</Size><PropName>TEL</PropName></CTCap></DevInf></Data>")


def alert(mode):
    anchors = meta("Anchor", "<Last>1</Last><Next>1</Next>")
    return command("Alert", f"<Data>{mode}</Data>", item(STORES, anchors))


def session(version, mode):
    """A first sync with a contact in two chunks, and the start of a second."""
    devinf, luid, text = f"./devinf1{version[2]}", place("Source", 7), vcard("2.1", "N:Bo", "TEL:1")
    opening = (command("Put", item(place("Source", devinf), DEVINF)),
               command("Get", item(place("Target", devinf))), alert(mode))
    first = command("Add", meta("Size", len(text)), item(luid, f"<Data>{text[:9]}</Data><MoreData/>"))
    last = command("Add", item(luid, f"<Data><![CDATA[{text[9:]}]]></Data>"))
    status = command("Status", "<MsgRef>3</MsgRef><CmdRef>5</CmdRef><Cmd>Add</Cmd><Data>201</Data>")
    mapping = command("Map", STORES, f"<MapItem>{place('Target', 1)}{place('Source', 8)}</MapItem>")
    edits = command("Replace", item(luid, f"<Data>{OLD}</Data>")), command("Delete", item(place("Source", 8)))
    return [message(version, 1, *opening, "<Final/>"),
            message(version, 2, command("Sync", STORES, first)),
            message(version, 3, command("Sync", STORES, last), "<Final/>"),
            message(version, 4, status, mapping, "<Final/>"),
            message(version, 1, alert(200), command("Sync", STORES, *edits), "<Final/>")]


def as_wbxml(document):
    """By libwbxml, which knows a document by its DOCTYPE."""
    version = re.search("<VerDTD>(...)", document)[1]
    doctype = f'<!DOCTYPE SyncML PUBLIC "-//SYNCML//DTD SyncML {version}//EN" "syncml.dtd">'
    return subprocess.run(["xml2wbxml", "-k", "-o", "-", "-"], input=(doctype + document).encode(),
                          capture_output=True, check=True).stdout


def syncml_sessions():
    for version, mode in ("1.2", 201), ("1.1", 203), ("1.0", 205):
        yield parts(*session(version, mode))
        yield parts(*(as_wbxml(document) for document in session(version, mode)))


def wbxml_documents():
    yield from (as_wbxml(document) for version in ("1.0", "1.2") for document in session(version, 201))
    yield session("1.2", 201)[1]


SEEDS = {
    "answers": scripts, "contact_file": contact_files, "dav": dav_requests, "dump": dumps, "engine": scripts,
    "image": images, "record": records, "snapshot": scripts, "syncml": syncml_sessions, "vcard": vcards,
    "wbxml": wbxml_documents,
}


def dictionary(seeds):
    """The words, tags and parameters of the seeds, which the fuzzer then puts in whole."""
    words = {word for seed in seeds for word in re.findall(rb"[<;/]{0,2}[A-Za-z][\w-]{2,30}[>:=]?", seed)}
    return "".join('"' + "".join(f"\\x{byte:02x}" for byte in word) + '"\n'
                   for word in sorted(words | {PART_SEPARATOR}))


def main(folder):
    for target, make in SEEDS.items():
        seeds = [parts(seed) for seed in make()]
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / target / str(number)).write_bytes(seed)
        (folder / f"{target}.dict").write_text(dictionary(seeds))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
