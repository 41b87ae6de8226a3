"""Running cells: results, output, errors and input."""

import itertools


def test_only_the_last_value_is_the_result(kernel):
    cell = kernel.run("1 + 1\nprint('a')\n2^10")
    assert cell.kinds() == ["execute_input", "stream", "execute_result"]
    assert (cell.text(), cell.result()) == ("a\n", "1024")
    assert cell.reply == {"status": "ok", "execution_count": 1, "payload": [], "user_expressions": {}}
    assert kernel.run("_ + 1").all("execute_result")[0]["execution_count"] == 2
    assert kernel.run("x = 3").kinds() == ["execute_input"]


def test_silent_and_unstored_cells_are_not_counted(kernel):
    silent = kernel.run("x = 5; print(x); x", silent=True)
    assert (silent.published, silent.reply["execution_count"]) == ([], 0)
    assert kernel.run("1/0", silent=True).published == []
    unstored = kernel.run("x", store_history=False)
    assert (unstored.result(), unstored.reply["execution_count"]) == ("5", 0)
    assert kernel.run("x").all("execute_input") == [{"code": "x", "execution_count": 1}]


def test_user_expressions_fail_one_by_one(kernel):
    values = kernel.run("x = 6", user_expressions={"good": "x / 4", "bad": "nothing"}).reply["user_expressions"]
    assert values["good"] == {"status": "ok", "data": {"text/plain": "3/2"}, "metadata": {}}
    assert (values["bad"]["status"], values["bad"]["ename"]) == ("error", "NameError")


def test_an_error_points_at_its_cause_in_an_earlier_cell(kernel):
    kernel.run("def f(n):\n    return 1 / n")
    cell = kernel.run("print('before')\nf(0)")
    assert cell.kinds() == ["execute_input", "stream", "error"]
    assert cell.reply == {"status": "error", "execution_count": 2, **cell.all("error")[0]}
    assert cell.reply["ename"] == "ZeroDivisionError"
    report = "\n".join(cell.reply["traceback"])
    assert "<input 1>:2:12" in report and "return 1 / n" in report and "<input 2>:2:1" in report


def test_an_error_aborts_the_queue_unless_told_not_to(kernel):
    for stops, status, value in [(True, "aborted", "0"), (False, "ok", "1")]:
        failing = kernel.begin("x = 0\nwhile True: pass", stop_on_error=stops)
        queued, query = kernel.client.execute("x = 1"), kernel.client.is_complete("x")
        kernel.ask("kernel_info_request", "control")
        kernel.manager.interrupt_kernel()
        statuses = [kernel.finish(request).reply["status"] for request in (failing, queued, query)]
        assert statuses == ["error", status, "complete"]
        assert kernel.run("x").result() == value


def test_streams_keep_their_order_with_those_of_child_processes(kernel):
    cell = kernel.run(
        "import os, sys\n"
        "for i in range(20):\n"
        "    print('a'); os.system('echo b >&2'); os.system('echo c'); print('d', file=sys.stderr)\n"
        "status = os.system('echo last')"
    )
    lines = [(stream["name"], line) for stream in cell.all("stream") for line in stream["text"].split()]
    assert lines == [("stdout", "a"), ("stderr", "b"), ("stdout", "c"), ("stderr", "d")] * 20 + [("stdout", "last")]


def test_a_flood_is_gathered_and_whole(kernel):
    cell = kernel.run("for i in range(200000): print(i, 'é' * 10)")
    assert cell.text().splitlines() == [f"{i} {'é' * 10}" for i in range(200000)]
    assert len(cell.published) < 2000
    assert kernel.run("import os; os.system('seq 300000')").text().split() == [str(i + 1) for i in range(300000)]


def test_nothing_is_lost_while_the_client_does_not_read(kernel):
    request = kernel.client.execute("import sys\nfor i in range(3000): print(i); print(i, file=sys.stderr)")
    assert kernel.next("shell", request)["content"]["status"] == "ok"
    texts = [content["text"] for kind, content in kernel.until_idle(request) if kind == "stream"]
    assert "".join(texts) == "".join(f"{i}\n{i}\n" for i in range(3000))


def test_mathematics_and_plots_have_rich_forms(kernel):
    kernel.run("B.<x, y> = BooleanPolynomialRing()")
    cell = kernel.run("show(matrix(GF(2), [[1, 0], [1, 1]])); show(x*y + 1); matrix_plot(matrix([[1, 2], [3, 4]]))")
    matrix, polynomial = (display["data"] for display in cell.all("display_data"))
    assert "\\begin{array}" in matrix["text/latex"]
    assert "x y + 1" in polynomial["text/latex"] and polynomial["text/plain"] == "x*y + 1"
    assert any(form.startswith("image/") for form in cell.all("execute_result")[0]["data"])


def test_the_solver_in_a_forked_process_works(kernel):
    cell = kernel.run("B.<x, y, z> = BooleanPolynomialRing()\nlen(solve_sat([x*y + z], n=infinity, solver='splr'))")
    assert cell.result() == "4"


def test_input_is_asked_of_the_client(kernel):
    request = kernel.client.execute("print('first')\ninput('Name: ') + input()")
    for prompt, answer in [("Name: ", "é"), ("", "!")]:
        assert kernel.next("stdin", request)["content"] == {"prompt": prompt, "password": False}
        kernel.client.input(answer)
    cell = kernel.finish(request)
    assert (cell.text(), cell.result()) == ("first\n", "'é!'")
    assert kernel.run("input()", allow_stdin=False).reply["ename"] == "EOFError"


def test_progress_is_one_display_that_ends_empty(kernel):
    request = kernel.begin("while True: pass", allow_stdin=True)
    first = kernel.next("iopub", request)
    assert first["msg_type"] == "display_data" and first["content"]["data"]["text/plain"]
    kernel.manager.interrupt_kernel()
    cell = kernel.finish(request)
    assert [kind for kind, _ in itertools.groupby(cell.kinds())] == ["update_display_data", "error"]
    assert cell.all("update_display_data")[-1] == {**first["content"], "data": {"text/plain": ""}}


def test_output_is_cleared_in_its_turn(kernel):
    cell = kernel.run("from IPython.display import clear_output\nprint(1)\nclear_output(wait=True)\n!echo 2")
    assert cell.kinds() == ["execute_input", "stream", "clear_output", "stream"]
    assert (cell.all("clear_output"), cell.text()) == ([{"wait": True}], "1\n2\n")


def test_captured_output_is_shown_later(kernel):
    assert kernel.run("%%capture log\nprint(1)\nmatrix([[2]])").kinds() == ["execute_input"]
    cell = kernel.run("log.show()")
    assert (cell.text(), cell.all("display_data")[0]["data"]["text/plain"]) == ("1\n", "[2]")


def test_what_workers_print_reaches_the_cell(kernel):
    cell = kernel.run("from multiprocessing import Pool\nprint('a')\nPool(1).map(print, 'bc')")
    assert (cell.text(), cell.result()) == ("a\nb\nc\n", "[None, None]")
