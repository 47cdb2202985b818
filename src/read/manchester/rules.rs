//! SWRL rules, in the form that the OWL API adds to Manchester syntax.

use super::Parser;
use crate::ontology::Keyword::{self, *};
use crate::ontology::vocabulary::SWRLB;
use crate::ontology::{Declared, Kind, Part, Sort};
use crate::read::cursor::Parsed;

impl Parser<'_, '_, '_> {
    pub fn rule(&mut self) -> Parsed<(Keyword, Vec<Part>)> {
        let mut atoms = Vec::new();
        if !self.cursor.eat_marks("->") {
            atoms = self.list(Self::atom)?;
            if !self.cursor.eat_marks("->") {
                return Err(self.cursor.expected("`->`"));
            }
        }
        let body = atoms.len();
        if self.cursor.peek().is_some() && !super::tokens::is_heading(self.peek_word()) {
            atoms.extend(self.list(Self::atom)?);
        }
        atoms[body..].iter_mut().for_each(Part::move_to_head);
        Ok((DLSafeRule, atoms))
    }

    fn atom(&mut self) -> Parsed<Part> {
        let keyword = self.atom_ahead()?;
        let shape = keyword.shape();
        let mut parts = match shape.needs[0] {
            Sort::ObjectArgument => self.name("").map(|_| Vec::new())?,
            Sort::Symbol => self.iri("a built-in").map(|iri| vec![Part::Symbol(self.sink.symbol(&iri))])?,
            sort @ (Sort::Concept | Sort::Range) => vec![self.primary(sort)?],
            sort => vec![self.part(sort)?],
        };
        self.cursor.expect(b'(')?;
        self.list(|parser| {
            let sort = shape.sort_at(parts.len()).ok_or_else(|| parser.cursor.expected("no more arguments"))?;
            parser.part(sort).map(|argument| parts.push(argument))
        })?;
        self.cursor.expect(b')')?;
        self.compose(keyword, &parts)
    }

    /// The kind of an atom follows from how its predicate is declared, or else from its arguments.
    fn atom_ahead(&mut self) -> Parsed<Keyword> {
        let start = self.cursor.clone();
        let is_range = self.data_ahead();
        self.cursor = start.clone();
        let keyword = match self.peek_word() {
            "SameAs" => SameIndividualAtom,
            "DifferentFrom" => DifferentIndividualsAtom,
            "inverse" => ObjectPropertyAtom,
            _ if is_range => DataRangeAtom,
            _ if matches!(self.cursor.peek(), Some(b'(' | b'{')) => ClassAtom,
            _ => self.named_atom_ahead()?,
        };
        self.cursor = start;
        Ok(keyword)
    }

    fn named_atom_ahead(&mut self) -> Parsed<Keyword> {
        let is_data = self.next_is(Declared::Entity(Kind::DataProperty));
        if self.iri(Sort::Atom.description())?.starts_with(SWRLB) {
            return Ok(BuiltInAtom);
        }
        self.cursor.expect(b'(')?;
        self.cursor.eat(b'?');
        self.with_value(|_, _| ())?;
        Ok(match self.cursor.eat(b',') {
            false => ClassAtom,
            true if is_data || self.literal_ahead() => DataPropertyAtom,
            true => ObjectPropertyAtom,
        })
    }
}
