"""The wheel, in an environment that has the dependencies but cannot see this checkout."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from http.cookiejar import CookieJar
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from django.conf import settings

from optimizer.solver import warm_up
from tests.support.stack import Stack, eventually


def install(folder):
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-deps", "--no-index"]
    subprocess.run(
        [*pip, "wheel", *offline, "--no-build-isolation", "-w", folder, settings.BASE_DIR], check=True
    )
    venv.create(folder / "venv", symlinks=True)
    (wheel,) = folder.glob("backhaul-*.whl")
    subprocess.run([*pip, "--python", folder / "venv/bin/python", "install", *offline, wheel], check=True)
    (packages,) = folder.glob("venv/lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    borrow_compiled_kernels(packages)
    return folder / "venv/bin/backhaul"


def borrow_compiled_kernels(packages):
    """Saves a minute. numba trusts its cache for a source file of the same size and time."""
    warm_up()
    for source in (settings.BASE_DIR / "optimizer/kernels").glob("*.py"):
        shutil.copystat(source, packages / "optimizer/kernels" / source.name)
    for compiled in (settings.BASE_DIR / "optimizer/kernels/__pycache__").glob("*.nb?"):
        shutil.copy(compiled, packages / "optimizer/kernels/__pycache__")


def test_the_installed_command_runs_the_demo_from_any_folder(tmp_path, monkeypatch):
    command = install(tmp_path)
    # A folder whose files have the names of our modules.
    (tmp_path / "celery.py").write_text("raise SystemExit('The wrong module')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    with Stack(tmp_path / "log", "demo", program=[command], BACKHAUL_DATA_DIR=str(tmp_path / "data")) as demo:
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
        link = eventually(lambda: re.search(r"Dispatcher +(\S+)", demo.output))[1]
        board = browser.open(link).read().decode()
        files = re.findall(r'(?:href|src)="(/static/[^"]+)"', board)
        assert "/static/dispatch/theme.css" in files
        assert {demo.get(path)[0] for path in files} == {200}
        in_thai = Request(f"{demo.url}/admin/dispatch/truck/", headers={"Accept-Language": "th"})
        assert "รถบรรทุก" in browser.open(in_thai).read().decode()
        assert str(settings.BASE_DIR) not in demo.child("daphne").environ()["PYTHONPATH"].split(os.pathsep)
