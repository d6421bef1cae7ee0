"""A scripted SyncML phone, for what no real client can be made to do. Its WBXML goes through libwbxml."""
import base64
import hashlib
import itertools
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from urllib.parse import urlsplit
from xml.sax.saxutils import escape

from .client import Client

TWO_WAY, SLOW, FROM_CLIENT, REFRESH_FROM_CLIENT, FROM_SERVER, REFRESH_FROM_SERVER = range(200, 206)
RESUME = 225
PLACES = "<Target><LocURI>./Contacts</LocURI></Target><Source><LocURI>./pb</LocURI></Source>"
PUT = """<Put><CmdID/><Meta><Type xmlns="syncml:metinf">application/vnd.syncml-devinf+xml</Type></Meta>
<Item><Source><LocURI>./devinf11</LocURI></Source><Data><DevInf xmlns="syncml:devinf">
<VerDTD>{version}</VerDTD><Man>{maker}</Man><DevID>1</DevID><DevTyp>phone</DevTyp>{flags}
<DataStore><SourceRef>{store}</SourceRef><MaxGUIDSize>4</MaxGUIDSize>
<Rx-Pref><CTType>text/x-vcard</CTType><VerCT>2.1</VerCT></Rx-Pref></DataStore>
<CTCap><CTType>text/x-vcard</CTType>{properties}</CTCap></DevInf></Data></Item></Put>""".replace("\n", "")


def meta(**fields):
    return "<Meta>%s</Meta>" % "".join(f'<{name} xmlns="syncml:metinf">{value}</{name}>'
                                       for name, value in fields.items())


def alert(code, last="", next="1", places=PLACES):
    return (f"<Alert><CmdID/><Data>{code}</Data><Item>{places}"
            f"{meta(Anchor=f'<Last>{last}</Last><Next>{next}</Next>')}</Item></Alert>")


def change(verb, luid, data=None, more="", **fields):
    """A lone surrogate in `data` stands for a byte, as in "surrogateescape"."""
    data = "" if data is None else f"<Data><![CDATA[{data}]]></Data>"
    return (f"<{verb}><CmdID/>{meta(Type='text/x-vcard', **fields)}"
            f"<Item><Source><LocURI>{luid}</LocURI></Source>{data}{more}</Item></{verb}>")


def sync(*changes, places=PLACES):
    return f"<Sync><CmdID/>{places}{''.join(changes)}</Sync>"


def card(*lines):
    return "\r\n".join(["BEGIN:VCARD", "VERSION:2.1", *lines, "END:VCARD", ""])


def credentials(kind, data):
    return f"<Cred>{meta(Type='syncml:auth-' + kind)}<Data>{data.decode()}</Data></Cred>"


def convert(tool, *options, data):
    return subprocess.run([tool, *options, "-o", "-", "-"], input=data, capture_output=True,
                          check=True).stdout


def md5(data):
    return base64.b64encode(hashlib.md5(data).digest())


class Answer:
    """A message from the server, without namespaces."""

    def __init__(self, body, is_wbxml):
        self.body = body
        text = convert("wbxml2xml", "-m", "0", "-k", data=body) if is_wbxml else body
        self.root = ElementTree.fromstring(re.sub(rb' xmlns="[^"]*"', b"", text))
        self.is_final = self.root.find("SyncBody/Final") is not None
        self.changes = [command for command in self.root.findall("SyncBody/Sync/*") if command.find("Item")]

    def codes(self, command):
        """Of the statuses for commands of that name."""
        return [int(status.findtext("Data")) for status in self.root.iter("Status")
                if status.findtext("Cmd") == command]

    @property
    def alerts(self):
        return [int(element.findtext("Data")) for element in self.root.iter("Alert")]


class Handset:
    """`items` are its contacts by LUID. `store` and `capabilities` are markup for its DevInf."""

    def __init__(self, login, version="1.1", wbxml=False, max_size=20000, maker="Acme", capabilities="",
                 flags="", store="./pb"):
        self.login, self.version, self.is_wbxml, self.max_size = login, version, wbxml, max_size
        self.put = PUT.format(version=version, maker=maker, flags=flags, store=store, properties=capabilities)
        self.items, self.anchor, self.session, self.luids = {}, "", 0, itertools.count(1000)
        self.begin()

    def begin(self):
        self.session += 1
        self.url, self.message, self.partial, self.received = self.login["url"], 0, "", []

    def basic(self, password=None):
        secret = f"{self.login['username']}:{password or self.login['password']}".encode()
        return credentials("basic", base64.b64encode(secret))

    def digest(self, challenge):
        """The credentials that answer the nonce in an Answer."""
        secret = f"{self.login['username']}:{self.login['password']}".encode()
        nonce = base64.b64decode(challenge.root.findtext(".//NextNonce"))
        return credentials("md5", md5((secret if self.version == "1.0" else md5(secret)) + b":" + nonce))

    def send(self, *commands, cred="", final=True):
        self.message += 1
        ids = itertools.count(1)
        body = re.sub("<CmdID/>", lambda _: f"<CmdID>{next(ids)}</CmdID>", "".join(commands))
        self.request = (
            f'<!DOCTYPE SyncML PUBLIC "-//SYNCML//DTD SyncML {self.version}//EN" "syncml.dtd">'
            f'<SyncML xmlns="SYNCML:SYNCML{self.version}"><SyncHdr><VerDTD>{self.version}</VerDTD>'
            f"<VerProto>SyncML/{self.version}</VerProto><SessionID>{self.session}</SessionID>"
            f"<MsgID>{self.message}</MsgID><Target><LocURI>{escape(self.url)}</LocURI></Target><Source>"
            f"<LocURI>IMEI:1</LocURI><LocName>{self.login['username']}</LocName></Source>{cred}"
            f"{meta(MaxMsgSize=self.max_size)}</SyncHdr>"
            f"<SyncBody>{body}{'<Final/>' * final}</SyncBody></SyncML>"
        ).encode(errors="surrogateescape"), self.url
        return self.repeat()

    def repeat(self):
        """Posts the last message."""
        body, url = self.request
        media_type = "application/vnd.syncml+" + ("wbxml" if self.is_wbxml else "xml")
        reply = Client(url).request("POST", urlsplit(url)._replace(scheme="", netloc="").geturl(),
                                    convert("xml2wbxml", "-k", data=body) if self.is_wbxml else body,
                                    {"Content-Type": media_type}).expect(200)
        assert reply.headers["Content-Type"] == media_type and len(reply.body) <= self.max_size
        answer = Answer(reply.body, self.is_wbxml)
        self.url = answer.root.findtext("SyncHdr/RespURI", self.url)
        return answer

    def open(self, mode, *more):
        """Packages 1 and 2 of a new session."""
        self.begin()
        return self.send(self.put, alert(mode, self.anchor, self.session), *more, cred=self.basic())

    def apply(self, answer):
        """Makes the server's changes. The statuses and maps to send for them."""
        replies, maps = [], []
        for command in answer.changes:
            code, luid = 200, command.findtext("Item/Target/LocURI")
            self.partial += command.findtext("Item/Data", "")
            if command.find("Item/MoreData") is not None:
                code = 213
            elif command.tag == "Delete":
                code = 200 if self.items.pop(luid, None) else 211
            else:
                if command.tag == "Add":
                    code, luid, theirs = 201, str(next(self.luids)), command.findtext("Item/Source/LocURI")
                    assert len(theirs) <= 4
                    maps.append(f"<Map><CmdID/>{PLACES}<MapItem><Target><LocURI>{theirs}</LocURI></Target>"
                                f"<Source><LocURI>{luid}</LocURI></Source></MapItem></Map>")
                self.items[luid], self.partial = self.partial, ""
            self.received += [command.tag] * (code != 213)
            replies.append(f"<Status><CmdID/><MsgRef>{answer.root.findtext('SyncHdr/MsgID')}</MsgRef>"
                           f"<CmdRef>{command.findtext('CmdID')}</CmdRef><Cmd>{command.tag}</Cmd>"
                           f"<Data>{code}</Data></Status>")
        return replies, maps

    def finish(self, answer):
        """From the start of package 4 to the end. The verbs of the server's changes."""
        maps = []
        while True:
            replies, more_maps = self.apply(answer)
            maps += more_maps
            if answer.is_final:
                break
            answer = self.send(*replies, "<Alert><CmdID/><Data>222</Data></Alert>", final=False)
        answer = self.send(*replies, *maps)
        while not answer.is_final:
            answer = self.send("<Alert><CmdID/><Data>222</Data></Alert>", final=False)
        self.anchor = str(self.session)
        return self.received

    def run(self, mode, puts=None, deletions=()):
        """A whole session that reports these changes, and in a mode that asks for them, all other items."""
        assert self.open(mode).alerts == [mode]
        self.items.update(puts or {})
        for luid in deletions:
            del self.items[luid]
        reported = self.items if mode in (SLOW, REFRESH_FROM_CLIENT) else puts or {}
        return self.finish(self.send(sync(*(change("Replace", luid, self.items[luid]) for luid in reported),
                                          *(change("Delete", luid) for luid in deletions))))

    def luid(self, text):
        [luid] = [luid for luid, item in self.items.items() if text in item]
        return luid

    def edited(self, old, new):
        """For `puts`: the only item that holds `old`, changed."""
        return {self.luid(old): self.items[self.luid(old)].replace(old, new)}
