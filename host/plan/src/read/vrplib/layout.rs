//! Splits a file into its headers and sections, in whatever order they come.

use std::collections::BTreeMap;

use crate::messages::{Result, VrplibError, expected, quote, refuse, unsupported};
use crate::read::number;
use crate::read::text::content_lines;

const KEYWORDS: [&str; 33] = [
    "NAME",
    "TYPE",
    "DIMENSION",
    "CAPACITY",
    "VEHICLES",
    "DISTANCE",
    "SERVICE_TIME",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "SCALE",
    "ROUNDING",
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "LINEHAUL_SECTION",
    "BACKHAUL_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    "PRIZE_SECTION",
    "CAPACITY_SECTION",
    "VEHICLES_DEPOT_SECTION",
    "VEHICLES_ALLOWED_CLIENTS_SECTION",
    "VEHICLES_FIXED_COST",
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    "VEHICLES_MAX_DURATION",
    "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_MAX_DISTANCE_SECTION",
];
/// The keywords from here on go beyond the paper's problem.
const FIRST_OF_A_DAY: usize = 17;

/// Headers that say nothing about the problem. Any other unknown one might be a constraint.
const REMARKS: [&str; 12] = [
    "COMMENT",
    "COMMENTS",
    "DISPLAY_DATA_TYPE",
    "AUTHOR",
    "AUTHORS",
    "DATE",
    "SOURCE",
    "REFERENCE",
    "BEST_KNOWN",
    "BKS",
    "OPTIMUM",
    "OPTIMAL_VALUE",
];

/// Parts of keywords and problem types, and the constraints that they stand for.
const CONSTRAINTS: [(&[&str], &str); 10] = [
    (&["RELEASE_TIME"], "release times"),
    (&["RELOAD", "MTVRP"], "reloads on the way"),
    (&["BREAK"], "breaks"),
    (&["PICKUP_AND_DELIVERY", "PDP", "PDT"], "shipments from one stop to another"),
    (&["VRPB"], "backhauls that must come after all deliveries"),
    (&["GROUP", "GVRP", "GTSP", "CLUSTER"], "groups of customers"),
    (&["TIME_WINDOWS", "MTW"], "several windows for a stop"),
    (&["PROFILE"], "several matrix profiles"),
    (&["SDVRP", "SPLIT"], "split deliveries"),
    (&["FIXED_EDGES", "EDGE_DATA"], "fixed or listed edges"),
];

/// The constraint that a keyword or problem type stands for, if we know it.
pub fn constraint(word: &str) -> Option<&'static str> {
    CONSTRAINTS.iter().find(|(parts, _)| parts.iter().any(|part| word.contains(part))).map(|&(_, name)| name)
}

/// Whether some line begins with a keyword that no spreadsheet or title would.
pub fn recognizes(text: &str) -> bool {
    content_lines(text, 1).filter_map(|(_, line)| split_keyword(line)).any(|(keyword, value)| {
        let counts_nodes = keyword == "DIMENSION" && number::parse(value).is_some();
        counts_nodes
            || (keyword.contains('_') && keyword != "SERVICE_TIME" && KEYWORDS.contains(&keyword.as_str()))
    })
}

/// A header's value or a section's body, and the line of its keyword, on which it begins.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub line: usize,
    pub text: &'a str,
}

impl<'a> Entry<'a> {
    pub fn rows(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        content_lines(self.text, self.line).map(|(line, row)| (line, without_comment(row)))
    }

    pub fn words(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        self.rows().flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word)))
    }

    /// A header's value without quotes or a comment.
    pub fn value(self) -> &'a str {
        without_comment(self.text).trim_matches('"').trim()
    }

    /// A header's value, spelled like a keyword.
    pub fn symbol(self) -> String {
        self.value().to_uppercase().replace([' ', '-'], "_")
    }
}

fn without_comment(text: &str) -> &str {
    text.split_once('#').map_or(text, |(before, _)| before.trim_end())
}

#[derive(Debug, Default)]
pub struct Layout<'a> {
    entries: BTreeMap<&'static str, Entry<'a>>,
    /// The first line after `EOF` that was passed over.
    pub ignored_line: Option<usize>,
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str) -> Result<Self> {
        let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
        let mut layout = Self::default();
        let (mut open_section, mut ended) = (None, false);
        for (line, content) in content_lines(text, 1) {
            let keyword = split_keyword(content);
            if let (None, Some(section)) =
                (&keyword, open_section.and_then(|name| layout.entries.get_mut(name)))
            {
                section.text = &text[offset(section.text)..offset(content) + content.len()];
                continue;
            }
            open_section = None;
            let (keyword, value) = keyword.unwrap_or_default();
            if let Some(&keyword) = KEYWORDS.iter().find(|&&known| known == keyword) {
                open_section = keyword.ends_with("_SECTION").then_some(keyword);
                layout.add(keyword, Entry { line, text: value })?;
            } else if keyword == "EOF" {
                ended = true;
            } else if ended && !keyword.ends_with("_SECTION") {
                layout.ignored_line.get_or_insert(line);
            } else if !REMARKS.contains(&keyword.as_str()) {
                return refuse_line(&keyword, content, line);
            }
        }
        Ok(layout)
    }

    fn add(&mut self, keyword: &'static str, entry: Entry<'a>) -> Result<()> {
        match self.entries.insert(keyword, entry) {
            Some(earlier) if keyword.ends_with("_SECTION") || earlier.text != entry.text => {
                refuse!(entry.line, VrplibError::GivenTwice { keyword, line: earlier.line })
            }
            _ => Ok(()),
        }
    }

    pub fn has_keyword_of_a_day(&self) -> bool {
        KEYWORDS[FIRST_OF_A_DAY..].iter().any(|keyword| self.entries.contains_key(keyword))
    }

    /// The first of the sections that have a row for each vehicle.
    pub fn first_section_of_vehicles(&self) -> Option<Entry<'a>> {
        let is_of_vehicles = |name: &&str| {
            *name == "CAPACITY_SECTION" || name.starts_with("VEHICLES_") && name.ends_with("_SECTION")
        };
        KEYWORDS.into_iter().filter(is_of_vehicles).find_map(|name| self.get(name))
    }

    pub fn get(&self, keyword: &str) -> Option<Entry<'a>> {
        debug_assert!(KEYWORDS.contains(&keyword));
        self.entries.get(keyword).copied()
    }
}

fn refuse_line<T>(keyword: &str, content: &str, line: usize) -> Result<T> {
    match constraint(keyword) {
        Some(constraint) => refuse!(line, unsupported(constraint, quote(keyword))),
        None if keyword.is_empty() => {
            refuse!(line, expected("a keyword such as DIMENSION or NODE_COORD_SECTION", quote(content)))
        }
        None => {
            refuse!(line, VrplibError::UnknownKeyword { keyword: quote(keyword), known: KEYWORDS.join(", ") })
        }
    }
}

/// The keyword in capitals and the rest of the line; `None` for a line of data.
fn split_keyword(line: &str) -> Option<(String, &str)> {
    let is_gap = |c: char| c.is_whitespace() || c == ':' || c == '=';
    let (word, rest) = line.split_at(line.find(is_gap).unwrap_or(line.len()));
    if !word.starts_with(char::is_alphabetic) || number::parse(word).is_some() || number::means_no_road(word)
    {
        return None;
    }
    // After `NAME :`, an equals sign belongs to the name.
    let rest = rest.trim_start();
    let is_name = word.eq_ignore_ascii_case("NAME");
    let value = if is_name {
        rest.strip_prefix([':', '=']).unwrap_or(rest).trim_start()
    } else {
        rest.trim_start_matches(is_gap)
    };
    Some((word.to_uppercase(), value))
}
