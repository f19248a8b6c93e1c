"""Reads a console's stream as a page does: `python -m myodrive.bench.page PORT FILE`.

It adds a byte to FILE for each frame that has traces, so that the bench can tell that it keeps up.
"""

import asyncio
import sys
from pathlib import Path

import aiohttp

_RETRY_S = 0.2


async def read_stream(port: str, tally: Path) -> None:
    async with aiohttp.ClientSession() as client:
        while True:
            try:
                socket = await client.ws_connect(f"http://127.0.0.1:{port}/stream")
                break
            except aiohttp.ClientConnectionError:
                await asyncio.sleep(_RETRY_S)
        with tally.open("ab", buffering=0) as file:
            await socket.send_json({"type": "next"})
            async for message in socket:
                file.write(b"." * ("traces" in message.json()))
                await socket.send_json({"type": "next"})


if __name__ == "__main__":
    asyncio.run(read_stream(sys.argv[1], Path(sys.argv[2])))
