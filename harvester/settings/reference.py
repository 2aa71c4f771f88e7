"""Write the manual's page of options: python -m harvester.settings.reference > docs/options.md"""

import sys

from harvester.settings.config import SERVICE_OPTIONS, Config, help_for
from harvester.settings.declaration import Role

_OPENING = """\
# Options

<!-- Written by `python -m harvester.settings.reference`. -->

These are the options of `webaffix harvest` and, last, of `webaffix serve`. Each is also a variable
(`WEBAFFIX_MAX_PAGES`), a key of the [configuration file](operations.md#configuration), and an argument in Python
(`max_pages`). The command line wins over a variable, and a variable over the file.
"""


def reference() -> str:
    sections = (
        f"\n## {role}\n\n" + "".join(_line(name) for name, option in SERVICE_OPTIONS.items() if option.role is role)
        for role in Role
    )
    return _OPENING + "".join(sections)


def _line(name: str) -> str:
    option, flag = SERVICE_OPTIONS[name], name.replace("_", "-")
    if name == "sources":
        usage = f"`{option.metavar}`"
    elif not option.has_flag:
        usage = f"`{name}` (no flag)"
    elif Config.model_fields[name].default is True:
        usage = f"`--{flag}`, `--no-{flag}`"
    else:
        usage = f"`{f'--{flag} {option.metavar}'.strip()}`"
    return f"- {usage}: {help_for(name)}\n"


if __name__ == "__main__":
    sys.stdout.write(reference())
