"""Requests that run nothing."""


def test_kernel_info_on_both_channels(kernel):
    info = kernel.ask("kernel_info_request").reply
    assert (info["implementation"], info["language_info"]["codemirror_mode"]["name"]) == ("sbx", "python")
    assert kernel.ask("kernel_info_request", "control").reply == info


def test_cursors_count_code_points(kernel):
    kernel.run("größe = [1]")
    before = "'😀𝔽'; größe."
    reply = kernel.ask("complete_request", code=before + "app + 1", cursor_pos=len(before) + 3).reply
    assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["append"], len(before), len(before) + 3)
    assert kernel.ask("complete_request", code="grö", cursor_pos=99).reply["matches"] == ["größe"]
    reply = kernel.ask("inspect_request", code="'😀😀😀😀'; solve_sat(", cursor_pos=12, detail_level=0).reply
    assert reply["found"] and "solve_sat(" in reply["data"]["text/plain"]
    reply = kernel.ask("inspect_request", code="nothing", cursor_pos=3, detail_level=0).reply
    assert (reply["found"], reply["data"]) == (False, {})


def test_is_complete(kernel):
    for code, reply in [
        ("R.<x> = GF(2)[]", {"status": "complete"}),
        ("for i in [1..3]:", {"status": "incomplete", "indent": "    "}),
        ("1 +* 2", {"status": "invalid"}),
        ("(" * 100000 + ")" * 100000, {"status": "invalid"}),
    ]:
        assert kernel.ask("is_complete_request", code=code).reply == reply


def test_history(kernel):
    for code in ["1 + 2", "x = 4", "1 + 2", "x"]:
        kernel.run(code)

    def history(access, **request):
        return kernel.ask("history_request", hist_access_type=access, **request).reply["history"]

    assert history("tail", n=2, output=True) == [[1, 3, ["1 + 2", "3"]], [1, 4, ["x", "4"]]]
    assert history("range", session=0, start=2, stop=3) == [[1, 2, "x = 4"]]
    assert history("range", session=-1, start=1) == []
    assert history("search", pattern="? +*") == [[1, 1, "1 + 2"], [1, 3, "1 + 2"]]
    assert history("search", pattern="*2", unique=True) == [[1, 3, "1 + 2"]]


def test_there_are_no_comms(kernel):
    assert kernel.ask("comm_info_request").reply == {"status": "ok", "comms": {}}
    request = kernel.send("comm_open", comm_id="c", target_name="widget", data={})
    assert kernel.until_idle(request)[1:] == [("comm_close", {"comm_id": "c", "data": {}})]


def test_unknown_and_incomplete_requests_are_refused(kernel):
    for channel in ["shell", "control"]:
        assert kernel.ask("coffee_request", channel).reply["ename"] == "NotImplementedError"
        assert len(kernel.until_idle(kernel.send("coffee", channel))) == 1
    assert kernel.ask("execute_request", code=7).reply["ename"] == "TypeError"
    assert kernel.run("7").result() == "7"
