//! UCINET's DL: full and half matrices, edge lists and node lists, with one or two modes and any number of
//! matrices, which become the column `relation`. One mode is directed, unless every tie is mutual.

mod header;

use foldhash::{HashMap, HashSet};

use header::{Header, Layout, SYNTAX, words};

use crate::builder::Builder;
use crate::error::{CUT_SHORT, Fault, Parsed, quoted};
use crate::limits::{self, LONGEST_KEY_BYTES};
use crate::number;
use crate::text::Text;

/// A cell that is not zero.
struct Tie {
    matrix: u32,
    /// The row and the column, counted from 0.
    cell: [u32; 2],
    value: f64,
    line: u64,
}

struct Parser {
    header: Header,
    /// The place of each label among the rows, and among the columns.
    places: [HashMap<String, u32>; 2],
    /// The place of each label in lower case.
    folded: [HashMap<String, u32>; 2],
    /// The place of each column of a matrix, if labels are embedded.
    column_places: Vec<u32>,
    ties: Vec<Tie>,
    matrix: u32,
    /// In a matrix, the row, and how many of its words have been read.
    row: u32,
    read: u32,
    /// How many embedded labels of columns are still to come.
    headings_left: u32,
    /// The place of the node whose row it is, if labels are embedded.
    row_place: Option<u32>,
    line: u64,
}

pub fn read(text: &mut Text, builder: &mut Builder) -> Parsed<()> {
    let (header, mut row) = header::read(text)?;
    let places = [0, 1].map(|side| header.labels[side].iter().cloned().zip(0..).collect());
    let folded =
        [0, 1].map(|side| header.labels[side].iter().map(|label| label.to_lowercase()).zip(0..).collect());
    let headings_left = if header.embeds[1] { header.size[1] } else { 0 };
    let mut parser = Parser {
        header,
        places,
        folded,
        column_places: Vec::new(),
        ties: Vec::new(),
        matrix: 0,
        row: 0,
        read: 0,
        headings_left,
        row_place: None,
        line: text.last_line(),
    };
    let is_matrix =
        matches!(parser.header.layout, Layout::FullMatrix | Layout::UpperHalf | Layout::LowerHalf);
    loop {
        match row.trim() {
            "!" | "|" if !is_matrix => (parser.matrix, parser.row) = (parser.matrix + 1, 0),
            "!" | "|" | "" => {}
            row if is_matrix => words(row).try_for_each(|word| parser.matrix_word(word))?,
            row => parser.list_row(&Vec::from_iter(words(row)))?,
        }
        let Some(line) = text.next_line(&mut row)? else { break };
        parser.line = line;
    }
    parser.skip_finished_rows();
    if is_matrix && parser.matrix < parser.header.matrices {
        return Err(Fault::at(
            parser.line,
            format!("the data end in row {} of {}", parser.row + 1, parser.header.size[0]),
            CUT_SHORT,
        ));
    }
    parser.finish(builder)
}

impl Parser {
    fn fault(&self, problem: String) -> Fault {
        Fault::at(self.line, problem, SYNTAX)
    }

    /// The place of a node among the rows (side 0) or the columns (side 1), by its label or its number.
    fn place(&mut self, side: usize, word: &str) -> Parsed<u32> {
        let (count, own) = (self.header.size[side], if self.header.is_two_mode { side } else { 0 });
        if !self.header.embeds[side] {
            let number = word.parse().ok().filter(|number| (1..=count).contains(number));
            let remedy = "give numbers from 1, or add `labels embedded` to the header";
            let unknown =
                || Fault::at(self.line, format!("{} is not a node from 1 to {count}", quoted(word)), remedy);
            return number.map(|number| number - 1).ok_or_else(unknown);
        } else if let Some(&place) = self.places[own].get(word) {
            return Ok(place);
        }
        let place = self.header.labels[own].len() as u32;
        // UCINET ignores letter case and Gephi does not, so it counts until all nodes are named.
        let alike = || self.folded[own].get(&word.to_lowercase()).copied();
        if let Some(place) = (place >= count).then(alike).flatten() {
            return Ok(place);
        } else if place >= count || word.is_empty() {
            return Err(self.fault(format!(
                "{} is not one of the {count} nodes that the header announces",
                quoted(word)
            )));
        }
        self.header.labels[own].push(word.into());
        self.places[own].insert(word.into(), place);
        self.folded[own].insert(word.to_lowercase(), place);
        Ok(place)
    }

    fn add(&mut self, cell: [u32; 2], value: &str) -> Parsed<()> {
        let is_gap = value == "." || number::is_missing(value);
        let value = if is_gap { Some(0.0) } else { number::parse(value) }
            .ok_or_else(|| self.fault(format!("{} is not a number", quoted(value))))?;
        // UCINET writes a missing value as 1e38.
        let is_tie = value != 0.0 && value < 1e37;
        self.ties.extend(is_tie.then_some(Tie { matrix: self.matrix, cell, value, line: self.line }));
        Ok(())
    }

    fn list_row(&mut self, words: &[&str]) -> Parsed<()> {
        let Some((first, others)) = words.split_first() else { return Ok(()) };
        if self.header.layout == Layout::CountedNodeList {
            if first.parse() != Ok(others.len()) || self.row == self.header.size[0] {
                return Err(
                    self.fault(format!("{} is not the number of neighbours of a node", quoted(first)))
                );
            }
            self.row += 1;
        }
        let from =
            if self.header.layout == Layout::CountedNodeList { self.row - 1 } else { self.place(0, first)? };
        match (self.header.layout, others) {
            (Layout::EdgeList, [_, _, _, ..]) => {
                Err(self.fault("a row of an edge list has more than two nodes and a value".into()))
            }
            (Layout::EdgeList, [to, value]) => self.place(1, to).and_then(|to| self.add([from, to], value)),
            _ => others.iter().try_for_each(|to| self.place(1, to).and_then(|to| self.add([from, to], "1"))),
        }
    }

    /// The columns that the present row of a matrix has cells for. An absent diagonal may lie among them.
    fn columns(&self) -> (u32, u32) {
        let (gap, count) = (u32::from(self.header.lacks_diagonal), self.header.size[1]);
        match self.header.layout {
            Layout::UpperHalf => (self.row + gap, count - self.row - gap),
            Layout::LowerHalf => (0, self.row + 1 - gap),
            _ => (0, count - gap),
        }
    }

    fn skip_finished_rows(&mut self) {
        let label = u32::from(self.header.embeds[0]);
        // One node without its diagonal has no cells in any number of matrices.
        if label == 0 && self.header.size[1] == 1 && self.header.lacks_diagonal {
            self.matrix = self.header.matrices;
        }
        while self.matrix < self.header.matrices && self.read == label + self.columns().1 {
            (self.row, self.read) = (self.row + 1, 0);
            if self.row == self.header.size[0] {
                (self.matrix, self.row) = (self.matrix + 1, 0);
                self.headings_left = if self.header.embeds[1] { self.header.size[1] } else { 0 };
            }
        }
    }

    fn matrix_word(&mut self, word: &str) -> Parsed<()> {
        self.skip_finished_rows();
        if self.matrix == self.header.matrices {
            return Err(self.fault(format!("{} lies beyond the last matrix", quoted(word))));
        } else if self.headings_left > 0 {
            self.column_places.truncate((self.header.size[1] - self.headings_left) as usize);
            self.headings_left -= 1;
            return self.place(1, word).map(|place| self.column_places.push(place));
        }
        self.read += 1;
        let Some(cell) = self.read.checked_sub(1 + u32::from(self.header.embeds[0])) else {
            return self.place(0, word).map(|place| self.row_place = Some(place));
        };
        let is_past_gap =
            self.header.layout == Layout::FullMatrix && self.header.lacks_diagonal && cell >= self.row;
        let column = self.columns().0 + cell + u32::from(is_past_gap);
        self.add(
            [
                self.row_place.unwrap_or(self.row),
                self.column_places.get(column as usize).copied().unwrap_or(column),
            ],
            word,
        )
    }

    fn finish(self, builder: &mut Builder) -> Parsed<()> {
        let Self { mut header, ties, places, .. } = self;
        // UCINET also exports a square matrix by `nr` and `nc`, with the same labels twice.
        header.is_two_mode &= !(header.size[0] == header.size[1]
            && !header.labels[0].is_empty()
            && header.labels[0] == header.labels[1]);
        let (rows, columns) = (header.size[0], if header.is_two_mode { header.size[1] } else { 0 });
        let count = limits::node_count(u64::from(rows) + u64::from(columns), header.line)?;
        let listed = header.labels[0].len() + header.labels[1].len() + 2 * ties.len();
        builder.check_claim(count, listed, header.line)?;
        for number in 1..=count {
            let entry = builder.declare_numbered(number);
            let (side, place) = entry.checked_sub(rows).map_or((0, entry), |place| (1, place));
            let labels =
                &header.labels[if header.is_two_mode || !header.labels[0].is_empty() { side } else { 1 }];
            // A node on no edge has no embedded label, and its number may be the label of another.
            let spare = || {
                (1..)
                    .map(|count| format!("{}{number}", "#".repeat(count)))
                    .find(|name| places.iter().all(|own| !own.contains_key(name)))
            };
            let name =
                labels.get(place as usize).cloned().or_else(|| (!labels.is_empty()).then(spare).flatten());
            name.map_or(Ok(()), |name| builder.node_columns.set("name", entry, &name, header.line))?;
            if header.is_two_mode {
                builder.node_columns.set("mode", entry, ["1", "2"][side], header.line)?;
            }
        }
        // Labels that all differ are the ids, as in UCINET.
        builder.id_column = Some("name");

        let key = |tie: &Tie, [row, column]: [u32; 2]| (tie.matrix, row, column, tie.value.to_bits());
        let all: HashSet<_> = ties.iter().map(|tie| key(tie, tie.cell)).collect();
        let is_mutual =
            !header.is_two_mode && ties.iter().all(|tie| all.contains(&key(tie, [tie.cell[1], tie.cell[0]])));
        let is_directed = !(is_mutual
            || header.is_two_mode
            || matches!(header.layout, Layout::UpperHalf | Layout::LowerHalf));
        builder.report.add(
            "every tie is mutual, and was read as one undirected edge",
            (is_mutual && !ties.is_empty()).into(),
            "",
        );
        let (is_weighted, has_relations) =
            (ties.iter().any(|tie| tie.value != 1.0), ties.iter().any(|tie| tie.matrix > 0));
        for Tie { matrix, cell: [row, column], value, line } in
            ties.into_iter().filter(|tie| !is_mutual || tie.cell[0] <= tie.cell[1])
        {
            let edge = builder.add_edge(
                [row, if header.is_two_mode { rows + column } else { column }],
                is_directed,
                line,
            )?;
            if is_weighted {
                builder.edge_columns.set("weight", edge, &value.to_string(), line)?;
            }
            if has_relations {
                let label = header
                    .matrix_labels
                    .get(matrix as usize)
                    .filter(|label| label.len() <= LONGEST_KEY_BYTES / 8);
                builder.edge_columns.set(
                    "relation",
                    edge,
                    &label.cloned().unwrap_or_else(|| (matrix + 1).to_string()),
                    line,
                )?;
            }
        }
        Ok(())
    }
}
