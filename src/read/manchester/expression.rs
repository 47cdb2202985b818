//! Class expressions and data ranges, which share one grammar of `or`, `and` and `not`.

use super::Parser;
use super::tokens::{DELIMITERS, is_heading};
use crate::ontology::Keyword::{self, *};
use crate::ontology::vocabulary::FACETS;
use crate::ontology::{Declared, Kind, MAX_NESTING, Part, Sort};
use crate::read::cursor::Parsed;
use crate::read::sink::{cardinality, too_deep};

/// The word of each restriction, with its constructor for object and for data properties.
const RESTRICTIONS: [(&str, Keyword, Keyword); 7] = [
    ("some", ObjectSomeValuesFrom, DataSomeValuesFrom),
    ("only", ObjectAllValuesFrom, DataAllValuesFrom),
    ("value", ObjectHasValue, DataHasValue),
    ("min", ObjectMinCardinality, DataMinCardinality),
    ("max", ObjectMaxCardinality, DataMaxCardinality),
    ("exactly", ObjectExactCardinality, DataExactCardinality),
    ("Self", ObjectHasSelf, ObjectHasSelf),
];

fn restriction_named(word: &str) -> Option<(Keyword, Keyword)> {
    RESTRICTIONS.iter().find(|entry| entry.0 == word).map(|entry| (entry.1, entry.2))
}

fn by_sort<T>(sort: Sort, for_concepts: T, for_ranges: T) -> T {
    if sort == Sort::Concept { for_concepts } else { for_ranges }
}

impl Parser<'_, '_, '_> {
    /// A class expression or a data range, as the sort says.
    pub fn expression(&mut self, sort: Sort) -> Parsed<Part> {
        let mut operands = vec![self.conjunction(sort)?];
        while self.eat_word("or") {
            operands.push(self.conjunction(sort)?);
        }
        self.compose(by_sort(sort, ObjectUnionOf, DataUnionOf), &operands)
    }

    fn conjunction(&mut self, sort: Sort) -> Parsed<Part> {
        let mut operands = vec![self.primary(sort)?];
        while self.eat_word("and") || self.eat_word("that") {
            operands.push(self.primary(sort)?);
        }
        self.compose(by_sort(sort, ObjectIntersectionOf, DataIntersectionOf), &operands)
    }

    pub fn primary(&mut self, sort: Sort) -> Parsed<Part> {
        if self.depth > MAX_NESTING {
            return Err(self.cursor.fault(too_deep(), self.cursor.at));
        }
        self.depth += 1;
        let part = self.unguarded_primary(sort);
        self.depth -= 1;
        part
    }

    fn unguarded_primary(&mut self, sort: Sort) -> Parsed<Part> {
        if self.eat_word("not") {
            let operand = self.primary(sort)?;
            self.compose(by_sort(sort, ObjectComplementOf, DataComplementOf), &[operand])
        } else if self.cursor.eat(b'(') {
            let inner = self.expression(sort)?;
            self.cursor.expect(b')').map(|()| inner)
        } else if self.cursor.eat(b'{') {
            self.enumeration(sort)
        } else if sort == Sort::Range {
            self.datatype()
        } else if let Some(is_data) = self.restriction_ahead()? {
            self.restriction(is_data)
        } else if self.next_is(Declared::Datatype) && !self.next_is(Declared::Entity(Kind::Class)) {
            Err(self.cursor.expected("a class expression").help("put a data range with `and` or `or` in brackets"))
        } else {
            self.entity(Kind::Class)
        }
    }

    fn enumeration(&mut self, sort: Sort) -> Parsed<Part> {
        let members = self.list(|parser| parser.part(by_sort(sort, Sort::Individual, Sort::Literal)))?;
        self.cursor.expect(b'}')?;
        self.compose(by_sort(sort, ObjectOneOf, DataOneOf), &members)
    }

    /// Whether a restriction comes next, and if so whether it is on a data property.
    fn restriction_ahead(&mut self) -> Parsed<Option<bool>> {
        if self.peek_word() == "inverse" {
            return Ok(Some(false));
        }
        let (start, declared) = (self.cursor.clone(), self.declared_as_data());
        self.name(Sort::Concept.description())?;
        let found = restriction_named(self.cursor.word(&DELIMITERS)).map(|(keyword, _)| {
            if keyword.shape().needs[0] == Sort::Count {
                self.cursor.word(&DELIMITERS);
            }
            declared.unwrap_or_else(|| self.data_ahead())
        });
        self.cursor = start;
        Ok(found)
    }

    /// Whether the next name is that of a data or an object property, unless it is both or neither.
    pub fn declared_as_data(&mut self) -> Option<bool> {
        let [data, object] = [Kind::DataProperty, Kind::Property].map(|kind| self.next_is(Declared::Entity(kind)));
        (data != object).then_some(data)
    }

    /// Whether a literal or a data range comes next. It moves the cursor.
    pub fn data_ahead(&mut self) -> bool {
        for _ in 0..MAX_NESTING {
            if !(self.cursor.eat(b'(') || self.cursor.eat(b'{') || self.eat_word("not")) {
                break;
            }
        }
        self.literal_ahead() || self.next_is(Declared::Datatype)
    }

    fn restriction(&mut self, is_data: bool) -> Parsed<Part> {
        let property = self.part(if is_data { Sort::Data } else { Sort::Role })?;
        let Some((for_objects, for_data)) = restriction_named(self.peek_word()) else {
            return Err(self.cursor.expected("`some`, `only`, `value`, `min`, `max`, `exactly` or `Self`"));
        };
        self.cursor.word(&DELIMITERS);
        let keyword = match if is_data { for_data } else { for_objects } {
            // This is how the OWL API writes it.
            ObjectSomeValuesFrom if self.eat_word("Self") => ObjectHasSelf,
            keyword => keyword,
        };
        let shape = keyword.shape();
        let mut parts = vec![property];
        let filler = match shape.more {
            Some(sort) => {
                parts.insert(0, self.part(Sort::Count)?);
                Some(sort).filter(|_| self.operand_ahead())
            }
            None => shape.sort_at(1),
        };
        match filler {
            Some(sort @ (Sort::Concept | Sort::Range)) => parts.push(self.primary(sort)?),
            Some(sort) => parts.push(self.part(sort)?),
            None => {}
        }
        self.compose(keyword, &parts)
    }

    fn operand_ahead(&mut self) -> bool {
        let word = self.peek_word();
        !matches!(self.cursor.peek(), None | Some(b')' | b','))
            && !matches!(word, "and" | "or" | "that")
            && !is_heading(word)
    }

    fn datatype(&mut self) -> Parsed<Part> {
        let iri = self.iri(Sort::Range.description())?;
        if !self.cursor.eat(b'[') {
            return Ok(Part::Range(self.sink.terms().datatype(&iri)));
        }
        let mut parts = self.list(Self::facet)?;
        self.cursor.expect(b']')?;
        parts.insert(0, Part::Symbol(self.sink.symbol(&iri)));
        self.compose(DatatypeRestriction, &parts)
    }

    fn facet(&mut self) -> Parsed<Part> {
        let rest = self.cursor.peek().map_or(&[][..], |_| self.cursor.rest());
        let is_iri = rest.starts_with(b"<") && rest.get(1).is_some_and(u8::is_ascii_alphabetic);
        let iri = match FACETS.iter().find(|facet| !is_iri && self.cursor.eat_marks(facet.0)) {
            Some(facet) => facet.1.into(),
            None => self.iri(Sort::Facet.description())?,
        };
        Ok(Part::Facet(self.sink.symbol(&iri), self.literal()?))
    }

    fn role(&mut self) -> Parsed<Part> {
        if !self.eat_word("inverse") {
            return self.entity(Kind::Property);
        }
        let bracketed = self.cursor.eat(b'(');
        let property = self.entity(Kind::Property)?;
        if bracketed {
            self.cursor.expect(b')')?;
        }
        self.compose(ObjectInverseOf, &[property])
    }

    pub fn part(&mut self, sort: Sort) -> Parsed<Part> {
        match sort {
            Sort::Concept | Sort::Range => self.expression(sort),
            Sort::Role => self.role(),
            Sort::Data => self.entity(Kind::DataProperty),
            Sort::Individual => self.entity(Kind::Individual),
            Sort::Literal => self.literal().map(Part::Literal),
            Sort::ObjectArgument | Sort::DataArgument if self.cursor.eat(b'?') => {
                self.iri("a variable").map(|name| Part::Variable(self.sink.symbol(&name)))
            }
            Sort::ObjectArgument => self.part(Sort::Individual),
            Sort::DataArgument => self.part(Sort::Literal),
            Sort::Count => {
                let digits = self.cursor.word(&DELIMITERS);
                cardinality(digits).map_err(|error| self.cursor.fault(error, self.cursor.at - digits.len()))
            }
            _ => Err(self.cursor.expected(sort.description())),
        }
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(b',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn compose(&mut self, keyword: Keyword, parts: &[Part]) -> Parsed<Part> {
        let part = self.sink.terms().compose(keyword, parts);
        part.ok_or_else(|| self.cursor.expected(&format!("other arguments for {}", keyword.name())))
    }
}
