import io
import re

import pytest
from fastapi.routing import iter_route_contexts

from mastermerge.config.load import config_from
from mastermerge.errors import ConfigError
from mastermerge.web.auth import users
from mastermerge.web.auth.throttle import WINDOW_SECONDS, Throttle
from mastermerge.web.auth.visitors import SESSION_COOKIE
from tests.catalogues import book
from tests.web.console.browsing import PASSWORD, parsed, said, visiting

ANNA = ("anna", PASSWORD)
SPLIT = {"kind": "split", "records": ["a:1", "b:1"]}
EVERY_FORM = {
    "kind": "split",
    "answer": "different",
    "first": "a:1",
    "second": "b:1",
    "ids": "a:1",
    "seen": 9,
    "number": 1,
}
ONLY_READ = ("/oai", "/sru", "/api/match")


def routes(app, *, changing):
    """Every route of the application, whoever added it, with its parameters filled in."""
    return sorted(
        (method, re.sub(r"{[^}]*}", "1", route.path.replace("{format}", "xml")))
        for route in iter_route_contexts(app.routes)
        for method in route.methods or ()
        if (method not in ("GET", "HEAD")) == changing
    )


def revision(library):
    with library.catalogue.database.read() as tx:
        return tx.revision


def signed_in(visitor):
    return bool(visitor.page("/").xpath("//form[@action='/sign-out']"))


def test_no_changing_route_works_without_signing_in(visitor, library):
    library.decide("prefer", "a:1")
    token = visitor.page("/sign-in").xpath("//input[@name='csrf_token']/@value")[0]
    before = revision(library)
    changing = [
        route for route in routes(visitor.app, changing=True) if not route[1].startswith((*ONLY_READ, "/sign-in"))
    ]
    assert {("POST", "/review"), ("POST", "/api/remerge")} < set(changing)
    for method, path in changing:
        for sent in (
            {"data": EVERY_FORM | {"csrf_token": token}},
            {"json": SPLIT},
            {"json": SPLIT, "auth": ("a", "b")},
        ):
            answer = visitor.request(method, path, headers={"X-CSRF-Token": token}, **sent)
            assert answer.status_code in (401, 403, 429), (path, answer.text)
    assert revision(library) == before


def test_no_changing_route_works_with_a_session_but_without_its_token(anna, library):
    library.decide("prefer", "a:1")
    ben = anna.another()
    ben.sign_in("ben")
    his_token = ben.page("/").xpath("//input[@name='csrf_token']/@value")[0]
    before = revision(library)
    for method, path in routes(anna.app, changing=True):
        for token in ("", his_token) if not path.startswith(ONLY_READ) else ():
            sent = {"json": SPLIT} if path.startswith("/api") else {"data": EVERY_FORM | {"csrf_token": token}}
            assert anna.request(method, path, headers={"X-CSRF-Token": token}, **sent).status_code in (401, 403), path
    assert revision(library) == before
    assert ben.post("/api/decisions", json=SPLIT, headers={"X-CSRF-Token": his_token}).status_code == 201


def test_a_change_from_a_page_of_another_site_is_refused(visitor):
    for headers in ({"Origin": "http://elsewhere.test"}, {"Origin": "null"}, {"Sec-Fetch-Site": "same-site"}):
        assert visitor.post("/api/decisions", json=SPLIT, auth=ANNA, headers=headers).status_code == 403
    assert visitor.post("/api/decisions", json=SPLIT, auth=ANNA, headers={"Origin": "http://localhost"}).is_success


def test_previews_are_for_users_and_signing_in_leads_back(visitor):
    page = visitor.page("/decisions/new", kind="split", first="a:1", second="b:1")
    answer = visitor.submit(page, "/sign-in", name="anna", password=PASSWORD)
    assert "Afterwards: 2 masters" in said(parsed(answer))


def test_signing_in_never_leads_to_another_site(visitor):
    visitor.follow_redirects = False
    for target in ("//elsewhere.test", "https://elsewhere.test", "/\\elsewhere.test", "/\t/elsewhere.test", ""):
        visitor.cookies.clear()
        assert visitor.sign_in(next=target).headers["Location"] == "/"


def test_closed_reading_covers_every_route_that_could_show_a_record(library):
    library.configure(web={"open_reading": False})
    library.load("a", book(1))
    with visiting(library, "anna") as visitor:
        answers = {
            path: visitor.request(method, path, follow_redirects=False).status_code
            for method, path in [*routes(visitor.app, changing=False), *(("POST", path) for path in ONLY_READ)]
        }
        assert {path for path, status in answers.items() if status not in (303, 401)} == {"/health", "/sign-in"}
        assert (answers["/masters/1"], answers["/oai"], answers["/sru"], answers["/metrics"]) == (303, 401, 401, 401)
        assert visitor.get("/static/console.css").status_code == 200
        assert "salt roads" in visitor.get("/oai?verb=ListRecords&metadataPrefix=marc21", auth=ANNA).text
        visitor.sign_in()
        assert "salt roads" in said(visitor.page("/masters/a:1"))


@pytest.mark.parametrize("ending", ["signing out", "a new password", "removal", "time"])
def test_a_session_ends_even_if_its_cookie_is_kept(anna, library, monkeypatch, ending):
    database, cookie = library.catalogue.database, anna.cookies[SESSION_COOKIE]
    assert signed_in(anna)
    if ending == "signing out":
        anna.submit(anna.page("/"), "/sign-out")
    elif ending == "a new password":
        users.set_password(database, "anna", lambda: PASSWORD)
    elif ending == "removal":
        users.remove_user(database, "anna")
        users.add_user(database, "anna", lambda: PASSWORD)
    else:
        monkeypatch.setattr(users, "_now", lambda now=users._now: now() + 13 * 3600 * 10**6)
    anna.headers["Cookie"] = f"{SESSION_COOKIE}={cookie}"
    assert not signed_in(anna)


def test_a_session_outlives_a_restart_but_not_a_new_secret(anna, library):
    cookie = {"Cookie": f"{SESSION_COOKIE}={anna.cookies[SESSION_COOKIE]}"}
    for settings, expected in (({}, True), ({"secret": "s" * 32}, False)):
        library.configure(web=settings)
        with visiting(library) as later:
            later.headers.update(cookie)
            assert signed_in(later) is expected


def test_the_cookie_is_kept_from_scripts_and_from_plain_http(visitor):
    plain = visitor.get("/sign-in").headers["Set-Cookie"]
    assert ("HttpOnly" in plain, "SameSite=lax" in plain, "Secure" in plain) == (True, True, False)
    assert "Secure" in visitor.get("https://localhost/sign-in").headers["Set-Cookie"]


def test_an_old_password_stops_working_for_scripts_at_once(visitor, library):
    assert visitor.post("/api/decisions", json=SPLIT, auth=ANNA).is_success
    users.set_password(library.catalogue.database, "anna", lambda: "ein Schlüssel")
    assert visitor.post("/api/decisions", json=SPLIT, auth=ANNA).status_code == 401
    assert visitor.post("/api/decisions", json=SPLIT, auth=("anna", "ein Schlu\u0308ssel")).is_success


def test_after_five_wrong_passwords_even_the_right_one_must_wait(visitor):
    assert [visitor.sign_in(password="guess").status_code for _ in range(3)] == [403] * 3
    assert [visitor.post("/api/remerge", auth=("anna", "guess")).status_code for _ in range(3)] == [401, 401, 429]
    answer = visitor.sign_in()
    assert (answer.status_code, "Retry-After" in answer.headers, signed_in(visitor)) == (429, True, False)
    assert visitor.sign_in("ben").status_code == 200


def test_guesses_spread_over_names_or_addresses_are_slowed_until_they_have_aged():
    now = [0.0]
    throttle = Throttle(lambda: now[0])
    for number in range(50):
        throttle.note_failure("anna", f"address {number}")
        throttle.note_failure(f"name {number}", "here")
    waits = [throttle.seconds_to_wait(*who) for who in (("anna", "new"), ("new", "here"), ("new", "new"))]
    assert waits == [WINDOW_SECONDS, WINDOW_SECONDS, 0]
    now[0] += WINDOW_SECONDS
    assert throttle.seconds_to_wait("anna", "here") == 0


def test_a_foreign_host_is_refused_with_the_name_of_the_setting(library):
    library.configure(web={"allowed_hosts": "Union.example.org, *.lib.test"}, oai={"base_url": "https://oai.test/oai"})
    own = ["localhost:8000", "127.0.0.1", "[::1]:80", "union.example.org:443", "a.lib.test", "oai.test"]
    foreign = ["elsewhere.test", "localhost.elsewhere.test", "lib.test", "localhost@elsewhere.test", "1", ""]
    with visiting(library) as visitor:
        answers = {host: visitor.get("/metrics", headers={"Host": host}) for host in own + foreign}
        assert visitor.get("/health", headers={"Host": "web"}).status_code == 200
    assert [host for host, answer in answers.items() if answer.status_code == 200] == own
    assert "web.allowed_hosts" in answers["elsewhere.test"].text


def test_every_answer_has_a_strict_content_security_policy(visitor):
    for address in ("/", "/nowhere", "/api/decisions", "/oai", "/static/keys.js"):
        policy = visitor.get(address).headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy


def test_a_huge_form_is_not_read(visitor):
    assert visitor.post("/sign-in", data={"password": "x" * 200_000}).status_code == 413
    assert visitor.post("/sign-in", content=iter([b"name=anna"])).status_code == 411


def test_a_weak_secret_is_refused_without_being_shown():
    with pytest.raises(ConfigError, match="at least 32") as refusal:
        config_from({"web": {"secret": "hunter2"}})
    assert "hunter2" not in str(refusal.value)


def test_a_script_manages_users_through_standard_input(library, run, monkeypatch):
    def user(*arguments, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return run("user", *arguments, "--db", library.location)

    assert user("add", "Zoë Marsh", typed="first password\r\n").code == 0
    assert "already" in user("add", "zoë marsh", typed="other password").err
    assert [user("add", *bad[:1], typed=bad[1]).code for bad in (("a:b", PASSWORD), ("b", "short"), ("b", ""))] == [
        2
    ] * 3
    assert user("password", "Zoë Marsh", typed="second password\n").code == 0
    with library.catalogue.database.read() as tx:
        hashed = users.password_hash(tx, "Zoë Marsh")
    assert hashed.startswith("$argon2id$") and users.is_password(hashed, "second password")
    assert [one["name"] for one in user("list", "--json").json] == ["Zoë Marsh"]
    assert [user("remove", "Zoë Marsh").code for _ in range(2)] == [0, 1]
