"""The ZeeRex record in which the server describes itself."""

from urllib.parse import urlsplit

from mastermerge.config.oai import OaiSettings
from mastermerge.oai.provider.responses import elements, text
from mastermerge.sru.indexes import CONTEXT_SETS, INDEXES, CqlIndex
from mastermerge.sru.request import LARGEST_PAGE, USUAL_PAGE
from mastermerge.sru.schemas import SCHEMAS

ZEEREX = "http://explain.z3950.org/dtd/2.0/"


def explain_element(version: str, settings: OaiSettings, oai_url: str) -> str:
    """The server has the same name as in OAI-PMH, and its address is beside that one."""
    address = urlsplit(settings.base_url or oai_url)
    port = address.port or (443 if address.scheme == "https" else 80)
    path = f"{address.path.rstrip('/').rpartition('/')[0]}/sru".lstrip("/")
    parts = [
        f'<explain xmlns="{ZEEREX}">',
        f'<serverInfo protocol="SRU" version="{version}" transport="{address.scheme}">',
        elements(host=address.hostname or "", port=str(port), database=path),
        "</serverInfo>",
        f"<databaseInfo>{elements(title=settings.repository_name)}",
        *(elements(contact=email) for email in settings.admin_email),
        "</databaseInfo>",
        "<indexInfo>",
        *(f'<set name="{name}" identifier="{identifier}"/>' for name, identifier in CONTEXT_SETS.items()),
        *map(_index, INDEXES),
        "</indexInfo>",
        "<schemaInfo>",
        *(
            f'<schema name="{one.name}" identifier="{one.identifier}">{elements(title=one.title)}</schema>'
            for one in SCHEMAS
        ),
        "</schemaInfo>",
        "<configInfo>",
        f'<default type="numberOfRecords">{USUAL_PAGE}</default>',
        f'<default type="retrieveSchema">{SCHEMAS[0].name}</default>',
        f'<setting type="maximumRecords">{LARGEST_PAGE}</setting>',
        '<supports type="maskingCharacter">*</supports>',
        "</configInfo>",
        "</explain>",
    ]
    return "\n".join(parts)


def _index(index: CqlIndex) -> str:
    maps = ['<map><name set="{}">{}</name></map>'.format(*name.split(".")) for name in index.names.split()]
    relations = [f'<supports type="relation">{text(relation)}</supports>' for relation in index.relations]
    content = f"{elements(title=index.title)}{''.join(maps)}<configInfo>{''.join(relations)}</configInfo>"
    return f'<index search="true" scan="false" sort="false">{content}</index>'
