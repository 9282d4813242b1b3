"""Group commit: evaluations that arrive together share one transaction and one disk flush."""

import queue
import threading
from concurrent.futures import Future
from typing import TypeAlias

from limitline.records import links
from limitline.records.errors import Unavailable
from limitline.records.evaluations import Draft, Record
from limitline.records.readiness import rehearse_writing
from limitline.records.store import Store

_Waiting: TypeAlias = tuple[Draft, Future[Record]]

_LARGE_BYTES = 1024 * 1024
_MOST_AT_ONCE = 64


class Writer:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._queue: queue.SimpleQueue[_Waiting | Future[None] | None] = queue.SimpleQueue()
        self._failing = False
        self._thread = threading.Thread(target=self._run, name="writer", daemon=True)
        self._thread.start()

    def submit(self, draft: Draft) -> Future[Record]:
        """The future is settled only once the commit is on disk, or has failed."""
        future: Future[Record] = Future()
        future.set_running_or_notify_cancel()
        self._queue.put((draft, future))
        return future

    def rehearse(self) -> Future[None]:
        """The future fails if a write would. Those who ask together share one rehearsal."""
        future: Future[None] = Future()
        future.set_running_or_notify_cancel()
        self._queue.put(future)
        return future

    def close(self) -> None:
        """Commits whatever is waiting."""
        self._queue.put(None)
        self._thread.join()

    def _run(self) -> None:
        while self._take_turn():
            pass

    def _take_turn(self) -> bool:
        """Commits all that is waiting. False once the writer is closed."""
        taken = [self._queue.get()]
        while len(taken) < _MOST_AT_ONCE and not self._queue.empty():
            taken.append(self._queue.get())
        waiting = [item for item in taken if isinstance(item, tuple)]
        # Small ones go first, and do not share the fate of one that fills the disk.
        if small := [item for item in waiting if item[0].size < _LARGE_BYTES]:
            self._commit(small)
        for item in waiting:
            if item[0].size >= _LARGE_BYTES:
                self._commit([item])
        if asking := [item for item in taken if isinstance(item, Future)]:
            self._rehearse(asking)
        return None not in taken

    def _rehearse(self, asking: list[Future[None]]) -> None:
        try:
            # A full disk shows only to a write of some size, which is too much for every probe.
            rehearse_writing(self._store, needing_room=self._failing)
        except Exception as error:
            for future in asking:
                future.set_exception(error)
        else:
            self._failing = False
            for future in asking:
                future.set_result(None)

    def _commit(self, batch: list[_Waiting]) -> None:
        try:
            with self._store.database.writing() as connection:
                drafts = [draft for draft, _ in batch]
                records = links.store(connection, self._store.signer, drafts)
        except Exception as error:
            self._failing = True
            if len(batch) > 1 and not isinstance(error, Unavailable):
                for item in batch:
                    self._commit([item])
            else:
                for _, future in batch:
                    future.set_exception(error)
        else:
            self._failing = False
            for (_, future), record in zip(batch, records, strict=True):
                future.set_result(record)
