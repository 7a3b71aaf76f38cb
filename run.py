"""Set Dispatch up in its own environment and start it. Needs nothing but Python 3.11 or newer.

python run.py             open the window; with no display, plan a sample day into output/
python run.py test ...    run the tests; further arguments go to pytest
python run.py ...         anything else goes to `dispatch`
"""

import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
STAMP = ENVIRONMENT / "installed.txt"
SUPPORTED = ((3, 13), (3, 12), (3, 11))

# What Qt loads from a Linux system, by Debian package.
QT_LIBRARIES = {
    "libasound2": "libasound.so.2",
    "libbrotli1": "libbrotlidec.so.1",
    "libcups2": "libcups.so.2",
    "libdbus-1-3": "libdbus-1.so.3",
    "libegl1": "libEGL.so.1",
    "libfontconfig1": "libfontconfig.so.1",
    "libgbm1": "libgbm.so.1",
    "libgl1": "libGL.so.1",
    "libglib2.0-0": "libglib-2.0.so.0",
    "libgssapi-krb5-2": "libgssapi_krb5.so.2",
    "libnss3": "libnss3.so",
    "libudev1": "libudev.so.1",
    "libx11-xcb1": "libX11-xcb.so.1",
    "libxcb-cursor0": "libxcb-cursor.so.0",
    "libxcb-dri3-0": "libxcb-dri3.so.0",
    "libxcb-icccm4": "libxcb-icccm.so.4",
    "libxcb-keysyms1": "libxcb-keysyms.so.1",
    "libxcb-randr0": "libxcb-randr.so.0",
    "libxcb-shape0": "libxcb-shape.so.0",
    "libxcb-sync1": "libxcb-sync.so.1",
    "libxcb-xfixes0": "libxcb-xfixes.so.0",
    "libxcomposite1": "libXcomposite.so.1",
    "libxdamage1": "libXdamage.so.1",
    "libxfixes3": "libXfixes.so.3",
    "libxkbcommon-x11-0": "libxkbcommon-x11.so.0",
    "libxkbfile1": "libxkbfile.so.1",
    "libxrandr2": "libXrandr.so.2",
    "libxtst6": "libXtst.so.6",
}


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    if sys.platform == "linux" and not provide_qt_libraries() and (testing or not arguments):
        return 1
    install("dev" if testing else "")
    if testing:
        return subprocess.call(
            [PYTHON, "-m", "pytest", "-n", "2", "--dist", "loadfile", *arguments[1:]], cwd=ROOT
        )
    has_display = sys.platform != "linux" or os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY")
    if not arguments and not has_display:
        output = ROOT / "output"
        say(f"There is no display, so a sample day is planned into {output}")
        arguments = ["plan", str(ROOT / "sample_days" / "pardubice-20-orders.xlsx")]
        arguments += ["--xlsx", str(output / "plan.xlsx"), "--sheets", str(output / "driver-sheets.pdf")]
    return subprocess.call([PYTHON, "-m", "dispatch_app", *arguments])


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def must(*command: str | Path, otherwise: str) -> None:
    # Standard output belongs to `dispatch`, whose JSON may be on its way to another program.
    if subprocess.call(command, stdout=sys.stderr, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}):
        sys.exit(otherwise)


def install(extra: str) -> None:
    """Does nothing when the environment already matches pyproject.toml."""
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if not succeeds(PYTHON, "-c", "import pip"):
        make_environment()
    installed = STAMP.read_text(encoding="ascii").split() if STAMP.exists() else []
    if fingerprint in installed and (not extra or extra in installed):
        return
    say("Installing Dispatch and its libraries (about 1 GB; a few minutes, once) ...")
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary")
    target = f"{ROOT}[{extra}]" if extra else ROOT
    must(*pip, "--editable", target, otherwise="Installing failed. Check the network, and run this again.")
    say("Compiling the planning engines (about a minute, once) ...")
    succeeds(PYTHON, "-m", "compileall", "-q", ROOT / "dispatch_app")  # As pip does for an ordinary install.
    warm = "from dispatch_app.planning import warm_up; warm_up()"
    must(PYTHON, "-c", warm, otherwise=f"Compiling failed. Delete {ENVIRONMENT} and run this again.")
    STAMP.write_text(f"{fingerprint} {extra}", encoding="ascii")
    if os.name == "nt":
        say(f"To start Dispatch with no console, make a shortcut to {SCRIPTS / 'dispatch-window.exe'}")


def make_environment() -> None:
    for python in pythons():
        if succeeds(*python, "-m", "venv", "--clear", ENVIRONMENT):
            return
    if running_version() < SUPPORTED[-1]:
        sys.exit("Dispatch needs Python 3.11 or newer.")
    package = f"python3.{sys.version_info.minor}-venv"
    if not (shutil.which("apt-get") and install_packages([package])):
        sys.exit(f"Python could not make an environment in {ENVIRONMENT}. Is its venv module installed?")
    must(sys.executable, "-m", "venv", "--clear", ENVIRONMENT, otherwise=f"Cannot make {ENVIRONMENT}.")


def running_version() -> tuple[int, int]:
    return sys.version_info[:2]


def pythons() -> Iterator[list[str]]:
    """Ways to start a Python, the newest supported one first."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv") / "versions"
    for major, minor in SUPPORTED:
        version = f"{major}.{minor}"
        if running_version() == (major, minor):
            yield [sys.executable]
        yield ["py", f"-{version}"] if os.name == "nt" else [f"python{version}"]
        yield from ([str(path)] for path in sorted(pyenv.glob(f"{version}.*[0-9]/bin/python"), reverse=True))
    if running_version() > SUPPORTED[0]:
        yield [sys.executable]


def provide_qt_libraries() -> bool:
    missing = {package: library for package, library in QT_LIBRARIES.items() if not loads(library)}
    has_fonts = any(Path("/usr/share/fonts").rglob("*.[ot]tf"))
    if not missing and has_fonts:
        return True
    if shutil.which("apt-get"):
        return install_packages([*missing, *["fonts-dejavu-core"] * (not has_fonts)])
    if shutil.which("dnf"):
        wanted = [f"{library}()(64bit)" for library in missing.values()] + ["dejavu-sans-fonts"] * (
            not has_fonts
        )
        return run_as_root(["dnf", "install", "-y", *wanted])
    say(f"Install the packages for these, then start again: {', '.join(missing.values()) or 'a font'}")
    return False


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_packages(packages: list[str]) -> bool:
    if os.geteuid() == 0:
        succeeds("apt-get", "update")
    # Newer Debian and Ubuntu releases have renamed some libraries.
    names = [f"{name}t64" if succeeds("apt-cache", "show", f"{name}t64") else name for name in packages]
    return run_as_root(["apt-get", "install", "-y", "-qq", "--no-install-recommends", *names])


def run_as_root(command: list[str]) -> bool:
    if os.geteuid() != 0:
        say(f"Dispatch needs system packages. Run this, then start again:\n\n  sudo {shlex.join(command)}\n")
        return False
    say("Installing system packages ...")
    must(*command, otherwise=f"This failed: {shlex.join(command)}")
    return True


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
