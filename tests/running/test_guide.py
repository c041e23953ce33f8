"""The guides, followed word for word. Only what needs the internet is stood in for."""

import configparser
import re
import shutil
import subprocess
import sys
import sysconfig
from contextlib import ExitStack
from pathlib import Path

import pytest

from bot.training import drill
from practice.faults import Fault
from practice.standin import StandIn
from rules.profile.loading import SHIPPED
from tests.running.conftest import ROOT, Site

GUIDE = (ROOT / "docs/administrator.md").read_text(encoding="utf-8")
OPERATIONS = (ROOT / "docs/operations.md").read_text(encoding="utf-8")
# Builds the wheel and installs it alone in a new environment, which borrows our dependencies.
PIPX = f"""
pipx() {{
  [ "$1" = install ] &&
  (cd "$2" && {sys.executable} -m hatchling build -t wheel -d "$HOME/dist") &&
  {sys.executable} -m venv --without-pip "$HOME/venv" &&
  {sys.executable} -m pip -q --python "$HOME/venv/bin/python" install --no-index --no-deps \\
    --disable-pip-version-check "$HOME"/dist/*.whl &&
  for packages in "$HOME"/venv/lib/*/site-packages; do
    echo {sysconfig.get_path("purelib")} > "$packages/dependencies.pth"
  done
}}
"""
UNITS = "Dept,Apparatus,Station\n" + "".join(f"Glendale,Engine 2{n},2{n}\n" for n in range(1, 8))
PEOPLE = """Name,Dept,Role,Quals,Email
Sample Dispatcher,,Dispatcher/Admin,,dispatcher@example.org
Sample Coordinator,,Area C Coordinator,,coordinator@example.org
Sample Chief,Glendale,Fire Chief,,chief@example.org
Sample Leader,Glendale,BC,Strike Team Leader,leader@example.org
"""


class Newcomer(Site):
    """An empty folder, with no settings and no checkout on the path."""

    def __init__(self, slack, folder, stack):
        self.slack, self.folder, self._stack = slack, folder, stack
        path = f"{folder}/venv/bin:/usr/bin:/bin"
        self.env = {"HOME": str(folder), "PATH": path, "SLACK_API_URL": slack.api_url, "PORT": "0"}


def commands(page):
    return [block.strip().splitlines() for block in re.findall(r"```sh\n(.*?)```", page, re.DOTALL)]


def finished(process):
    out, errors = process.communicate(timeout=180)
    assert process.returncode == 0, out + errors
    return out


@pytest.fixture
def newcomer(tmp_path):
    with ExitStack() as stack:
        yield Newcomer(stack.enter_context(StandIn()), tmp_path, stack)


@pytest.mark.end_to_end
def test_from_the_wheel_to_a_team_sent(newcomer):
    slack, (installing, starting) = newcomer.slack, commands(GUIDE)
    (newcomer.folder / "strikedesk").symlink_to(ROOT)
    said = finished(newcomer.shell("\n".join(["set -e", PIPX, *installing, "pwd"])))
    (newcomer.folder / "strikedesk").unlink()
    newcomer.folder = Path(said.splitlines()[-1])
    assert "/venv/" in finished(newcomer.shell("python -c 'import bot; print(bot.__file__)'"))

    slack.add_channel(drill.CHANNEL, "strike-teams")
    for post in ("dispatcher", "coordinator", "chief", "leader"):
        slack.add_user(f"U{post.upper()}", f"Sample {post}", f"{post}@example.org")
    names = re.findall(r"`([A-Z_]+)`", re.search(r"Fill in `\.env`.*", GUIDE)[0])
    settings = (newcomer.folder / ".env").read_text()
    for name, value in zip(names, (slack.bot_token, slack.app_token, drill.CHANNEL), strict=True):
        settings = settings.replace(f"\n{name}=\n", f"\n{name}={value}\n")
    for name, text in {".env": settings, "units.csv": UNITS, "people.csv": PEOPLE}.items():
        (newcomer.folder / name).write_text(text)

    importing, doctor, run = starting
    assert "(created just now)" in finished(newcomer.shell(importing))
    assert "0 faults" in finished(newcomer.shell(doctor))
    bot = newcomer.run(run)
    slack.wait_for_socket(30)
    answers = [
        newcomer.types("UDISPATCHER", typed) for typed in re.findall("`(/strike .*?)`", GUIDE)
    ]
    assert "is dispatched" in answers[-1], answers
    slack.wait_until(lambda: [m for m in slack.dms("ULEADER") if "Test Fire" in m.text], 30)
    assert "ERROR" not in newcomer.stop(bot)
    assert "R1-manifest.pdf" in finished(newcomer.shell("strikedesk forms R1"))
    assert slack.refused == []


@pytest.mark.end_to_end
def test_the_commands_for_a_dyno_need_no_installed_project(site):
    (steps,) = [block for block in commands(OPERATIONS) if "heroku create" in block]
    files = [SHIPPED / "verdugo.toml", *drill.sample_rosters("verdugo")]
    for source, name in zip(files, steps[0].removeprefix("git add ").split(), strict=True):
        shutil.copy(source, site.folder / name)
    settings = dict(re.findall(r"(\w+)=(\w+\.toml)", "\n".join(steps)))
    if not site.desk.database.is_sqlite:
        settings["DYNO"] = "run.1"
    lines = [line.removeprefix("heroku run -- ") for line in steps if "heroku run" in line]
    assert all(line.startswith("python -m bot ") for line in lines)
    imported, examined = (finished(site.shell(line, **settings)) for line in lines)
    assert "Nothing changed" in imported
    assert "0 faults" in examined


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_unit_and_the_steps_lead_to_it(tmp_path):
    text = (ROOT / "docs/strikedesk.service").read_text()
    unit = configparser.ConfigParser()
    unit.read_string(text)
    program = Path(unit["Service"]["ExecStart"].split()[0])
    assert f"PIPX_BIN_DIR={program.parent} " in OPERATIONS
    assert f"chown -R {unit['Service']['User']} {unit['Service']['WorkingDirectory']}" in OPERATIONS
    (tmp_path / "desk.service").write_text(text.replace(str(program), sys.executable))
    verify = ["systemd-analyze", "verify", tmp_path / "desk.service"]
    done = subprocess.run(verify, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "desk.service" in done.stderr) == (0, False), done.stderr


@pytest.mark.end_to_end
def test_run_does_not_claim_to_be_running_with_an_app_token_that_cannot_connect(site):
    site.slack.fault = lambda method, _: Fault(error="missing_scope") if "apps." in method else None
    bot = site.shell("python -m bot run", SLACK_APP_TOKEN=site.slack.app_token)
    out, errors = bot.communicate(timeout=60)
    assert (bot.returncode, out) == (1, "")
    assert "connections:write" in errors
