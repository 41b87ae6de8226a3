//! Trial deletion: a group of values is garbage if all references to them come from within the group.
//!
//! It needs no roots. Whatever native code or a running frame holds shows as a count that nothing here explains. So a
//! search may start anywhere, and a container that is being changed just keeps its contents alive.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Tracer;
use crate::runtime::Value;

pub struct Census {
    /// A measure of the work: containers, and their items in eighths.
    pub alive: usize,
    pub freed: usize,
}

/// A value with several references, and all that only it holds.
struct Node {
    value: Value,
    /// References from other nodes.
    explained: usize,
    /// Its part of the list of edges ends here.
    edges_end: usize,
    size: usize,
    is_alive: bool,
}

#[derive(Default)]
struct Graph {
    nodes: IndexMap<usize, Node, FxBuildHasher>,
    edges: Vec<usize>,
}

impl Graph {
    fn node(&mut self, value: Value) -> usize {
        let entry = self.nodes.entry(value.address().unwrap_or_default());
        let index = entry.index();
        entry.or_insert(Node { value, explained: 0, edges_end: 0, size: 0, is_alive: false });
        index
    }

    fn explore(&mut self) {
        let (mut tracer, mut index) = (Tracer::default(), 0);
        while let Some((_, node)) = self.nodes.get_index(index) {
            tracer.enter(&node.value);
            while let Some(value) = tracer.found.pop() {
                // One reference is the holder's, and one the tracer's. A generator may have to be closed first.
                if value.reference_count() == 2 && !matches!(value, Value::Generator(_)) {
                    tracer.enter(&value);
                } else {
                    let target = self.node(value);
                    self.nodes[target].explained += 1;
                    self.edges.push(target);
                }
            }
            let node = &mut self.nodes[index];
            (node.edges_end, node.size) = (self.edges.len(), std::mem::take(&mut tracer.eighths) / 8);
            index += 1;
        }
    }

    fn keep_alive(&mut self, is_root: impl Fn(&Node) -> bool) {
        let mut reached: Vec<usize> = (0..self.nodes.len()).filter(|&index| is_root(&self.nodes[index])).collect();
        while let Some(index) = reached.pop() {
            if !std::mem::replace(&mut self.nodes[index].is_alive, true) {
                let start = index.checked_sub(1).map_or(0, |before| self.nodes[before].edges_end);
                reached.extend(&self.edges[start..self.nodes[index].edges_end]);
            }
        }
    }
}

pub fn free_unreachable(candidates: Vec<Value>) -> Census {
    let mut graph = Graph::default();
    for candidate in candidates {
        graph.node(candidate);
    }
    graph.explore();
    // The graph holds one reference itself.
    graph.keep_alive(|node| node.value.reference_count() > node.explained + 1);
    let size = |is_alive| graph.nodes.values().filter(|it| it.is_alive == is_alive).map(|it| it.size).sum();
    let census = Census { alive: size(true), freed: size(false) };
    // A generator's `finally` needs its variables, so what that can reach waits for the next search.
    graph.keep_alive(|node| !node.is_alive && matches!(&node.value, Value::Generator(it) if it.close_later()));
    graph.nodes.values().filter(|node| !node.is_alive).for_each(|node| node.value.drop_references());
    census
}
