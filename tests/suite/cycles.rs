//! Garbage with cycles takes flat memory, however the cycle was closed.

use crate::command_line::{assert_prints, finish, sbx};

/// Each leaves a cycle that holds `big`.
const CYCLES: &[&str] = &[
    "def go(d): return big[d] if d == 0 else go(d - 1)\n    go(2)",
    "a = Node(); b = Node(); a.child, b.parent, b.table = b, a, big",
    "big.append(big)",
    "d = {'big': big}; d['self'] = (d, 1)",
    "a = Node(); a.table, a.members = big, set(); a.members.add(a)",
    "a = Node(); a.table = big; a.size()",
    "a = Node(); a.table, a.walk = big, map(a.same, big)",
    "a = Node(); a.table, a.walk = big, a.items(); next(a.walk)",
    "a = Node(); a.table, a.call = big, partial(a.same, 1)",
    "queue = deque([big]); queue.append(queue)",
    "class Local(Node):\n        table = big\n        def size(self): return super().size()",
];

const PRELUDE: &str = "
from collections import deque
from functools import partial
class Node:
    @cached_method
    def size(self): return len(self.table)
    def same(self, x): return x
    def items(self):
        try: yield 1
        finally: self.table[0]
";

#[test]
fn cycles_are_freed_within_the_budget() {
    for cycle in CYCLES {
        // That is a gigabyte in all, and enough calls for machine code to take over.
        let program =
            format!("{PRELUDE}def work(big):\n    {cycle}\nfor i in range(4000): work([i] * 10000)\nprint('ok')");
        let done = finish(&mut sbx(&["--memory", "150M", "-c", &program]), "");
        assert_eq!((&*done.output, &*done.errors), ("ok\n", ""), "{cycle}");
    }
}

#[test]
fn cycles_are_freed_before_memory_is_refused() {
    let program = "import gc; gc.disable()\nfor _ in range(20):\n    big = [0] * 10^6; big.append(big)\nprint('ok')";
    assert_prints(finish(&mut sbx(&["--memory", "200M", "-c", program]), ""), "ok\n");
}

#[test]
fn a_reset_frees_cycles_and_what_machine_code_holds() {
    let input = "import sys, weakref
class Key: pass

key = Key(); key.own, key.bits = key, 3; sys.seen = weakref.ref(key)
total = sum(key.bits for _ in range(20000))
%reset -f
import sys
sys.seen() is None
";
    assert_prints(finish(&mut sbx(&[]), input), "True\n");
}
