//! The text and JSON forms of a hierarchy.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::display::Indent;
use super::sealed::Render;
use super::{Answer, Format, Out, RELATION_FORMATS, Statements, functional, write_json};
use crate::answer::{Hierarchy, PropertyHierarchies};
use crate::collections::{BitSet, IdVec};
use crate::hierarchy::Group;

impl Answer for Hierarchy<'_> {
    const FORMATS: &'static [Format] = RELATION_FORMATS;
}

impl Render for Hierarchy<'_> {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        match format {
            Format::Text if !self.is_consistent() => writeln!(out, "the ontology is inconsistent"),
            Format::Text => self.text(out),
            Format::Json => write_json(&self.json(), out),
            Format::Functional if self.is_consistent() => functional::write_hierarchy(self, out),
            _ => Statements::new(self.ontology, self.axioms()).render(format, out),
        }
    }
}

impl Answer for PropertyHierarchies<'_> {
    const FORMATS: &'static [Format] = RELATION_FORMATS;
}

impl Render for PropertyHierarchies<'_> {
    fn render(&self, format: Format, out: &mut Out) -> io::Result<()> {
        let Self { objects, data } = self;
        match format {
            Format::Json => {
                write_json(&json!({ "object_properties": objects.json(), "data_properties": data.json() }), out)
            }
            _ if !objects.is_consistent() => objects.render(format, out),
            Format::Text => objects.text(out).and_then(|()| writeln!(out)).and_then(|()| data.text(out)),
            _ => Statements::new(objects.ontology, objects.axioms().chain(data.axioms())).render(format, out),
        }
    }
}

impl Hierarchy<'_> {
    fn text(&self, out: &mut Out) -> io::Result<()> {
        let caption =
            |group| Vec::from_iter(self.members(group).map(|member| self.ontology.caption(member))).join(" = ");
        let captions: IdVec<Group, String> = self.taxonomy.groups().map(caption).collect();
        if self.indirect {
            self.ancestors(&captions, out)?;
        } else {
            self.tree(&captions, out)?;
        }
        if self.taxonomy.members[Group::BOTTOM].len() > 1 {
            writeln!(out, "\nunsatisfiable:")?;
        }
        self.members(Group::BOTTOM).skip(1).try_for_each(|member| writeln!(out, "  {}", self.ontology.caption(member)))
    }

    /// Each subtree is printed once, so the text is linear in the number of edges.
    fn tree(&self, captions: &IdVec<Group, String>, out: &mut Out) -> io::Result<()> {
        let children = self.taxonomy.children();
        let (mut printed, mut waiting) = (BitSet::new(captions.len()), vec![(Group::TOP, 0)]);
        while let Some((group, depth)) = waiting.pop() {
            let repeated = !printed.insert(group) && !children[group].is_empty();
            writeln!(out, "{}{}{}", Indent(depth), captions[group], if repeated { " (see above)" } else { "" })?;
            if !repeated {
                let first = waiting.len();
                waiting.extend(children[group].iter().map(|&child| (child, depth + 1)));
                waiting[first..].sort_by(|a, b| (&captions[b.0], b.0).cmp(&(&captions[a.0], a.0)));
            }
        }
        Ok(())
    }

    fn ancestors(&self, captions: &IdVec<Group, String>, out: &mut Out) -> io::Result<()> {
        for group in self.taxonomy.groups().filter(|&group| group != Group::BOTTOM) {
            writeln!(out, "{}", captions[group])?;
            self.above(group).iter().try_for_each(|&above| writeln!(out, "  is below {}", captions[above]))?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let iri = |entity| self.ontology.names.iri(entity);
        let set = |group| {
            let members: Value = self.members(group).map(|member| self.ontology.entity_json(member)).collect();
            let parents: Value = self.above(group).iter().map(|&parent| iri(self.leader(parent))).collect();
            json!({ "iri": iri(self.leader(group)), "members": members, "parents": parents })
        };
        let sets = self.taxonomy.groups().filter(|&group| group != Group::BOTTOM && self.is_consistent());
        let unsatisfiable = self.members(Group::BOTTOM).filter(|member| !member.is_built_in());
        json!({
            "consistent": self.is_consistent(),
            "sets": sets.map(set).collect::<Value>(),
            "unsatisfiable": unsatisfiable.map(|member| self.ontology.entity_json(member)).collect::<Value>(),
        })
    }
}
