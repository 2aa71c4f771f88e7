"""Files and folders as sources. A scan process reads the files itself, so their bytes never cross the event loop."""

import asyncio
import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from harvester.errors import ProcessLost, TaskError
from harvester.readers.corpora.formats import reader_of
from harvester.readers.names import advice_for, is_archive_name, is_hidden, may_be_prose, skipped_as
from harvester.readers.page import Failure, Page, timestamp
from harvester.scan.result import ScanResult
from harvester.sources.archives import tasks as archive_tasks
from harvester.sources.context import Handler, SessionContext
from harvester.sources.outcome import Outcome
from storage.tasks import LOCAL, Task

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

FILES_A_TASK = 32
UNREADABLE = "unreadable"
_SIGNATURE = 1024


def seed_task(path: Path) -> Task:
    path = path.resolve()
    if path.is_dir():
        return _folder_task(path, site=None)
    if is_archive_name(path.name):
        return archive_tasks.file_task(path, _site(path.parent))
    return _files_task(path.parent, [path.name], _site(path.parent), named=True)


def handlers(context: SessionContext) -> dict[str, Handler]:
    return {"folder": partial(_list_folder, context), "files": partial(_read_files, context)}


def _site(folder: Path) -> str:
    return os.fsencode(folder.name).decode(errors="replace") or "/"


def _folder_task(folder: Path, site: str | None) -> Task:
    # Folders come first, so that the progress display knows early how much there is to read.
    return Task("folder", folder.as_uri(), LOCAL, {"path": str(folder), "site": site}, priority=-1)


def _files_task(folder: Path, names: list[str], site: str, *, named: bool = False) -> Task:
    key = (folder / names[0]).as_uri() + (f" and {len(names) - 1} more" if names[1:] else "")
    return Task("files", key, LOCAL, {"folder": str(folder), "names": names, "site": site, "named": named})


async def _list_folder(context: SessionContext, task: Task) -> Outcome:
    try:
        return await asyncio.to_thread(_listing, Path(task.payload["path"]), task.payload["site"], context)
    except OSError as error:
        raise TaskError(UNREADABLE, error.strerror or "") from None


def _listing(folder: Path, site: str | None, context: SessionContext) -> Outcome:
    """Each sub-folder of the folder that the user named counts as a site, as in a mirror made by wget."""
    outcome, names, root = Outcome(), [], context.root
    with os.scandir(folder) as entries:
        for entry in entries:
            if is_hidden(entry.name):
                continue
            if root and entry.is_symlink() and not Path(os.path.realpath(entry)).is_relative_to(root):
                outcome.count("skipped:outside-folder")
            elif os.path.isdir(entry):  # noqa: PTH112
                # By its real path, a folder that links lead back to is listed once.
                outcome.spawned.append(_folder_task(Path(entry).resolve(), site or _site(Path(entry))))
            elif not context.settings.is_ours(f"{site or ''}/{entry.name}"):
                continue
            elif not os.path.isfile(entry):  # noqa: PTH113
                outcome.skip("not-text")
            elif not may_be_prose(entry.name):
                outcome.skip(skipped_as(entry.name))
            elif is_archive_name(entry.name):
                outcome.spawned.append(archive_tasks.file_task(Path(entry), site or _site(folder)))
            else:
                names.append(entry.name)
    names.sort()
    outcome.spawned.sort(key=lambda task: task.key)
    for start in range(0, len(names), FILES_A_TASK):
        outcome.spawned.append(_files_task(folder, names[start : start + FILES_A_TASK], site or _site(folder)))
    return outcome


async def _read_files(context: SessionContext, task: Task) -> Outcome:
    folder, names, site = Path(task.payload["folder"]), task.payload["names"], task.payload["site"]
    outcome = Outcome()
    granted = context.budget.take(len(names))
    outcome.count("skipped:page-budget", len(names) - granted)
    read = partial(read_file, site=site, max_bytes=context.settings.max_bytes, index=context.indexing)
    results = await context.bulk.map(read, [f"{folder}{os.sep}{name}" for name in names[:granted]])
    for name, result in zip(names, results, strict=False):
        if result is None:
            context.budget.give_back()
            outcome.spawned.append(archive_tasks.file_task(folder / name, site))
            continue
        if isinstance(result, ProcessLost):
            result = ScanResult(failure=Failure((folder / name).as_uri(), result.reason, result.detail))
        if not result.failure:
            outcome.add(result)
            continue
        context.budget.give_back()
        if len(names) == 1:
            error = TaskError(result.failure.reason, result.failure.detail)
            error.counts["seeds-failed", ""] += task.payload["named"]
            raise error
        if result.failure.reason == UNREADABLE:
            # As a task of its own, it can be retried.
            outcome.spawned.append(_files_task(folder, [name], site))
        else:
            outcome.add(result)
    return outcome


def read_file(scanner: "Scanner", name: str, *, site: str, max_bytes: int, index: bool) -> ScanResult | None:
    """None for a file that is not one page, which a task of its own will stream."""
    path = Path(name)
    url = path.as_uri()
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if reader_of(file, url, max_bytes):
                return None
            body = file.read(size if size <= max_bytes else _SIGNATURE)
    except OSError as error:
        return ScanResult(failure=Failure(url, UNREADABLE, error.strerror or ""))
    if advice := advice_for(url, body):
        return ScanResult(failure=Failure(url, "unsupported-format", advice))
    if size > max_bytes:
        return ScanResult(failure=Failure(url, "too-large", f"{size:,} bytes; --max-bytes is {max_bytes:,}"))
    return scanner.scan(Page(url, site, body, timestamp(), index=index))
