"""A breakpoint in an answer fires in a real kernel, set as JupyterLab's debugger sets it."""

import itertools

import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from tools import ROOT

CELL = """def backtracking(ray, c1, rho):
    alpha = 1.0
    while ray.value(alpha) > ray.value(0) + c1 * alpha * ray.slope(0):
        alpha *= rho
    return alpha
from course_lib import check
print(check("backtracking", backtracking))
"""


@pytest.fixture
def client():
    # With no folders to search, the kernel is this Python, whatever else is installed.
    kernel = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    kernel.start_kernel(cwd=str(ROOT))
    client = kernel.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        yield client
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


def test_a_breakpoint_in_the_answer_fires_and_the_verdict_follows(client):
    numbers, stops, printed = itertools.count(1), [], []

    def ask(command, **arguments):
        request = {"type": "request", "seq": next(numbers), "command": command}
        message = client.session.msg("debug_request", request | {"arguments": arguments})
        client.control_channel.send(message)
        return client.control_channel.get_msg(timeout=120)["content"].get("body")

    def listen(message):
        content = message["content"]
        if message["msg_type"] == "stream":
            printed.append(content["text"])
        elif content.get("event") == "stopped":
            thread = content["body"]["threadId"]
            frame = ask("stackTrace", threadId=thread)["stackFrames"][0]
            stops.append((frame["name"], frame["line"]))
            ask("setBreakpoints", source=source, breakpoints=[])
            ask("continue", threadId=thread)

    ask("initialize", adapterID="python", pathFormat="path", linesStartAt1=True)
    ask("attach")
    source = {"path": ask("dumpCell", code=CELL)["sourcePath"]}
    ask("setBreakpoints", source=source, breakpoints=[{"line": 4}])
    ask("configurationDone")
    cell = client.execute(CELL)
    while True:
        listen(message := client.get_iopub_msg(timeout=120))
        ours = message["parent_header"].get("msg_id") == cell
        if ours and message["content"].get("execution_state") == "idle":
            break
    assert stops == [("backtracking", 4)]
    assert "".join(printed).startswith("Correct.") and "".join(printed).count("\n") == 1
