"""SRU inside a SOAP envelope. YAZ, and so Koha, sends this unless it is told otherwise."""

from lxml import etree

from mastermerge.sru.request import Pairs

_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"


def pairs_in_envelope(body: bytes) -> Pairs | None:
    """The parameters, as a URL would give them. None if this is not a SOAP request."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        envelope = etree.fromstring(body, parser)
    except etree.XMLSyntaxError:
        return None
    request = envelope.find(f"{{{_SOAP}}}Body/*")
    # SOAP forbids a document type, and with it entities.
    if request is None or envelope.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        return None
    name = etree.QName(request)
    given = [(etree.QName(child).localname, child.text or "") for child in request]
    if "oasis" in (name.namespace or "") and "version" not in dict(given):
        given.append(("version", "2.0"))
    return [("operation", name.localname.removesuffix("Request")), *given]


def in_envelope(content: str) -> str:
    return f'<soap:Envelope xmlns:soap="{_SOAP}"><soap:Body>{content}</soap:Body></soap:Envelope>'


def fault(message: str) -> str:
    return f"<soap:Fault><faultcode>soap:Client</faultcode><faultstring>{message}</faultstring></soap:Fault>"
