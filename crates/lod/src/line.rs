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
        let (arcs, course) = (context.edge_index.arcs(from), context.graph.course(edge as usize));
        let parallel = arcs[arcs.partition_point(|&(other, _)| other < to)..]
            .iter()
            .take_while(|&&(other, _)| other == to);
        parallel
            .filter(|&&(_, own)| context.graph.course(own as usize) == course)
            .map(|&(_, own)| context.edge_index.weight(own))
            .sum()
    }

    /// What identifies and orders lines.
    pub fn key(&self) -> ([Item; 2], Option<u32>) {
        (self.ends, self.edge)
    }
}
