"""A small catalogue to search, and SRU's responses taken apart."""

import subprocess

from lxml import etree

from tests.catalogues import book, other_book

ISBN_10, ISBN_13 = "0-9999-0101-X", "9780999901014"


def fill(library):
    """Five masters, M1 to M5 in this order. The first has two members."""
    salt = book(1, "650 _0 $aCaravans.", "852 __ $bCellar$xQuillfeather", isbn=ISBN_10)
    library.load("a", salt)
    library.load("a", other_book(2, "650 _0 $aBees."))
    library.load("a", book(3, title="Roads & <salt>", author="Müller, Jörg", year="1995", pages=80))
    library.load("a", book(4, "022 __ $a0317-8471", title='Who keeps the "bees"?', author=None, year="1999", pages=20))
    library.load("a", book(5, title="中国盐业史", author="Wei, Lan", year=None, pages=700))
    library.load("b", book("x7", "035 __ $a(OCoLC)481516", isbn=ISBN_13))


class SruResponse:
    def __init__(self, answer):
        assert answer.status_code == 200, answer.text
        self.answer = answer
        self.root = etree.fromstring(answer.content)

    def all(self, name):
        return [element.text for element in self.root.iterfind(f".//{{*}}{name}")]

    @property
    def diagnostic(self):
        return next((int(uri.removeprefix("info:srw/diagnostic/1/")) for uri in self.all("uri")), None)

    @property
    def masters(self):
        assert self.diagnostic is None, self.all("message")
        return [int(field.text[1:]) for field in self.root.iterfind(".//{*}controlfield[@tag='001']")]


def ask(client, query=None, **more):
    usual = {} if query is None else {"version": "1.2", "operation": "searchRetrieve", "query": query}
    return SruResponse(client.get("/sru", params=usual | more))


def envelope(query):
    return (
        '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>'
        f'<searchRetrieveRequest xmlns="http://www.loc.gov/zing/srw/"><version>1.1</version><query>{query}</query>'
        "</searchRetrieveRequest></e:Body></e:Envelope>"
    )


def printed_by(*command, typed=""):
    """The environment is empty, so that no proxy comes between the client and our server."""
    return subprocess.run(command, input=typed, capture_output=True, text=True, timeout=60, env={}).stdout
