use crate::graph_context::GraphContext;
use crate::tree::Item;

/// One edge between two nodes, or a link: all the edges between a closed patch and another item.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Line {
    /// Where it starts and ends.
    pub ends: [Item; 2],
    /// The number of the edge, unless it is a link.
    pub edge: Option<u32>,
    /// The summed weight of a link's edges. An edge has 1.
    pub weight: f32,
}

impl Line {
    /// The line of an edge between two slots, which starts at its source if it has a direction.
    pub fn of_edge(edge: u32, [a, b]: [u32; 2], context: &GraphContext) -> Self {
        let graph = context.graph;
        let is_back = graph.is_directed(edge as usize) && graph.edges[edge as usize][0] != context.node_in(a);
        Self { ends: if is_back { [b, a] } else { [a, b] }.map(Item::Node), edge: Some(edge), weight: 1.0 }
    }

    /// The summed weight of its edges, repeats included.
    pub fn summed_weight(&self, context: &GraphContext) -> f32 {
        let (Some(edge), [Item::Node(from), Item::Node(to)]) = (self.edge, self.ends) else {
            return self.weight;
        };
        let course = context.graph.course(edge as usize);
        context
            .edge_index
            .joining([from, to])
            .iter()
            .filter(|&&(_, own)| context.graph.course(own as usize) == course)
            .map(|&(_, own)| context.edge_index.weight(own))
            .sum()
    }

    /// Whether it is a self-loop.
    pub fn is_loop(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    /// Whether it is a directed edge, and another runs the opposite way.
    pub fn has_opposite(&self, context: &GraphContext) -> bool {
        let (graph, Some(edge), [Item::Node(from), Item::Node(to)]) = (context.graph, self.edge, self.ends)
        else {
            return false;
        };
        let is_opposite = |&(_, other): &(u32, u32)| {
            graph.is_directed(other as usize) && graph.edges[other as usize] != graph.edges[edge as usize]
        };
        graph.is_directed(edge as usize) && context.edge_index.joining([from, to]).iter().any(is_opposite)
    }

    /// What identifies and orders lines.
    pub fn key(&self) -> ([Item; 2], Option<u32>) {
        (self.ends, self.edge)
    }
}
