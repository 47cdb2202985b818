//! OWL 2 functional syntax, read in one pass with no syntax tree.
//!
//! The [`Shape`](crate::ontology::Keyword::shape) of each keyword says what its arguments are, so
//! a bare IRI is interned at once as the right kind of entity.

use std::borrow::Cow;

use super::cursor::{Cursor, Delimiters, Parsed, unescape};
use super::sink::{Sink, cardinality, too_deep};
use crate::error::ReadError;
use crate::ontology::vocabulary::RDFS_LABEL;
use crate::ontology::{Axiom, Keyword, Kind, LiteralId, MAX_NESTING, Part, Prefixes, Sort};

const DELIMITERS: Delimiters = Delimiters::new(b"()<>\"=^#");

pub(super) fn read(text: &str, sink: &mut Sink) -> Parsed<()> {
    let mut reader =
        Reader { cursor: Cursor::new(text), sink, prefixes: Prefixes::default(), parts: Vec::new(), depth: 0 };
    reader.document()?;
    let prefixes = reader.prefixes;
    sink.document().prefixes.adopt(&prefixes);
    Ok(())
}

struct Reader<'t, 's, 'o> {
    cursor: Cursor<'t>,
    sink: &'s mut Sink<'o>,
    prefixes: Prefixes,
    /// The arguments of all constructors that are open.
    parts: Vec<Part>,
    depth: usize,
}

/// A literal as it stands in the text.
struct RawLiteral<'t> {
    quoted: &'t str,
    language: &'t str,
    datatype: Option<Cow<'t, str>>,
}

impl<'t> Reader<'t, '_, '_> {
    fn document(&mut self) -> Parsed<()> {
        while self.open("Prefix") {
            self.prefix()?;
        }
        if !self.open("Ontology") {
            return Err(self.cursor.expected("`Prefix(` or `Ontology(`"));
        }
        let (iri, version) = (self.header_iri()?, self.header_iri()?);
        let document = self.sink.document();
        (document.iri, document.version) = (document.iri.take().or(iri), document.version.take().or(version));
        while !self.cursor.eat(b')') {
            self.statement()?;
        }
        match self.cursor.peek() {
            None => Ok(()),
            Some(_) => Err(self.cursor.expected("the end of the file after the ontology's closing bracket")),
        }
    }

    /// Takes the keyword and its opening bracket if they come next.
    fn open(&mut self, keyword: &str) -> bool {
        if self.cursor.peek() != keyword.bytes().next() {
            return false;
        }
        let mut ahead = self.cursor.clone();
        let found = ahead.word(&DELIMITERS) == keyword && ahead.eat(b'(');
        if found {
            self.cursor = ahead;
        }
        found
    }

    fn prefix(&mut self) -> Parsed<()> {
        let word = self.cursor.word(&DELIMITERS);
        let name = word.strip_suffix(':').map_or_else(|| self.cursor.expect(b':').map(|()| word), Ok)?;
        self.cursor.expect(b'=')?;
        if self.cursor.peek() != Some(b'<') {
            return Err(self.cursor.expected("an IRI in angle brackets"));
        }
        self.prefixes.declare(name, self.cursor.full_iri()?);
        self.cursor.expect(b')')
    }

    fn header_iri(&mut self) -> Parsed<Option<String>> {
        let present = self.cursor.peek() == Some(b'<') || self.cursor.clone().word(&DELIMITERS).contains(':');
        present.then(|| self.iri().map(Cow::into_owned)).transpose()
    }

    fn statement(&mut self) -> Parsed<()> {
        let (start, line) = (self.cursor.at, self.cursor.line);
        let word = self.cursor.word(&DELIMITERS);
        let rest: fn(&mut Self) -> Parsed<()> = match word {
            "Declaration" => Self::declaration,
            "AnnotationAssertion" => Self::annotation_assertion,
            "Annotation" => Self::annotation,
            "Import" => Self::import,
            "SubAnnotationPropertyOf" | "AnnotationPropertyDomain" | "AnnotationPropertyRange" => {
                Self::annotation_axiom
            }
            _ => return self.axiom(word, start, line),
        };
        self.cursor.expect(b'(')?;
        self.annotations()?;
        rest(self)?;
        self.cursor.expect(b')')
    }

    fn import(&mut self) -> Parsed<()> {
        let iri = self.iri()?.into_owned();
        self.sink.document().imports.push(iri);
        Ok(())
    }

    fn declaration(&mut self) -> Parsed<()> {
        let word = self.cursor.word(&DELIMITERS);
        let kind = Kind::from_keyword(word);
        if kind.is_none() && !matches!(word, "AnnotationProperty" | "Datatype") {
            self.cursor.at -= word.len();
            return Err(self.cursor.expected("an entity, such as `Class(...)`"));
        }
        self.cursor.expect(b'(')?;
        let iri = self.iri()?;
        if let Some(kind) = kind {
            self.sink.entity(kind, &iri);
        }
        self.cursor.expect(b')')
    }

    fn annotations(&mut self) -> Parsed<()> {
        while self.open("Annotation") {
            self.nested(|reader| reader.annotations().and_then(|()| reader.annotation()))?;
            self.cursor.expect(b')')?;
        }
        Ok(())
    }

    fn annotation(&mut self) -> Parsed<()> {
        self.iri()?;
        self.annotation_value().map(drop)
    }

    fn annotation_axiom(&mut self) -> Parsed<()> {
        self.iri()?;
        self.iri().map(drop)
    }

    fn annotation_assertion(&mut self) -> Parsed<()> {
        let (property, subject) = (self.iri()?, self.iri()?);
        if let Some(label) = self.annotation_value()?
            && property == RDFS_LABEL
        {
            self.sink.ontology.labels.add(&subject, &unescape(label.quoted, '"'), label.language);
        }
        Ok(())
    }

    fn annotation_value(&mut self) -> Parsed<Option<RawLiteral<'t>>> {
        match self.cursor.peek() {
            Some(b'"') => self.raw_literal().map(Some),
            _ => self.iri().map(|_| None),
        }
    }

    fn axiom(&mut self, word: &str, start: usize, line: u32) -> Parsed<()> {
        let mut keyword = self.keyword(word, Sort::Axiom, start)?;
        self.cursor.expect(b'(')?;
        self.annotations()?;
        self.parts.clear();
        match keyword {
            Keyword::SubObjectPropertyOf if self.open("ObjectPropertyChain") => {
                keyword = Keyword::ObjectPropertyChain;
                self.list(Sort::Role)?;
                self.push(Sort::Role)?;
            }
            Keyword::HasKey => self.key()?,
            Keyword::DLSafeRule => self.rule()?,
            _ => self.arguments(keyword)?,
        }
        self.cursor.expect(b')')?;
        let axiom = Axiom::compose(keyword, &self.parts).ok_or_else(|| self.misfit(keyword, start))?;
        self.sink.add(axiom, line);
        Ok(())
    }

    fn key(&mut self) -> Parsed<()> {
        self.push(Sort::Concept)?;
        for sort in [Sort::Role, Sort::Data] {
            self.cursor.expect(b'(')?;
            self.list(sort)?;
        }
        Ok(())
    }

    fn rule(&mut self) -> Parsed<()> {
        let mut head = 0;
        for side in ["Body", "Head"] {
            if !self.open(side) {
                return Err(self.cursor.expected(&format!("`{side}(`")));
            }
            head = self.parts.len();
            self.list(Sort::Atom)?;
        }
        self.parts[head..].iter_mut().for_each(Part::move_to_head);
        Ok(())
    }

    /// Parts of one sort, and the closing bracket.
    fn list(&mut self, sort: Sort) -> Parsed<()> {
        while !self.cursor.eat(b')') {
            self.push(sort)?;
        }
        Ok(())
    }

    fn arguments(&mut self, keyword: Keyword) -> Parsed<()> {
        let shape = keyword.shape();
        shape.needs.iter().try_for_each(|&sort| self.push(sort))?;
        while let Some(sort) = shape.more.filter(|_| self.cursor.peek() != Some(b')')) {
            self.push(sort)?;
        }
        Ok(())
    }

    fn push(&mut self, sort: Sort) -> Parsed<()> {
        let part = self.part(sort)?;
        self.parts.push(part);
        Ok(())
    }

    fn part(&mut self, sort: Sort) -> Parsed<Part> {
        let first = self.cursor.peek();
        let start = self.cursor.at;
        let iri = match (first, sort) {
            (Some(b'"'), Sort::Literal | Sort::DataArgument) => return self.literal().map(Part::Literal),
            (Some(_), Sort::Count) => {
                return cardinality(self.cursor.word(&DELIMITERS)).map_err(|error| self.cursor.fault(error, start));
            }
            (Some(b'<'), _) => Cow::Borrowed(self.cursor.full_iri()?),
            _ => match self.cursor.word(&DELIMITERS) {
                word if word.contains(':') => self.expand(word)?,
                word => return self.compound(word, sort, start),
            },
        };
        if sort == Sort::Facet {
            return Ok(Part::Facet(self.sink.symbol(&iri), self.literal()?));
        }
        self.sink.named(sort, &iri).ok_or_else(|| self.expected_at(start, sort))
    }

    fn compound(&mut self, word: &str, sort: Sort, start: usize) -> Parsed<Part> {
        if word == "Variable" && matches!(sort, Sort::ObjectArgument | Sort::DataArgument) {
            self.cursor.expect(b'(')?;
            let name = self.iri()?;
            return self.cursor.expect(b')').map(|()| Part::Variable(self.sink.symbol(&name)));
        }
        let keyword = self.keyword(word, sort, start)?;
        self.cursor.expect(b'(')?;
        let first = self.parts.len();
        self.nested(|reader| reader.arguments(keyword))?;
        self.cursor.expect(b')')?;
        let part = self.sink.terms().compose(keyword, &self.parts[first..]);
        self.parts.truncate(first);
        part.ok_or_else(|| self.misfit(keyword, start))
    }

    fn nested(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        if self.depth == MAX_NESTING {
            return Err(self.cursor.fault(too_deep(), self.cursor.at - 1));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn keyword(&mut self, word: &str, sort: Sort, start: usize) -> Parsed<Keyword> {
        let fits = |keyword: &Keyword| keyword.shape().result == sort && *keyword != Keyword::ObjectPropertyChain;
        Keyword::from_name(word).filter(fits).ok_or_else(|| self.expected_at(start, sort))
    }

    /// A full IRI, a prefixed name, or the label of an anonymous individual with its `_:`.
    fn iri(&mut self) -> Parsed<Cow<'t, str>> {
        if self.cursor.peek() == Some(b'<') {
            return self.cursor.full_iri().map(Cow::Borrowed);
        }
        let word = self.cursor.word(&DELIMITERS);
        self.expand(word)
    }

    fn expand(&mut self, word: &'t str) -> Parsed<Cow<'t, str>> {
        let start = self.cursor.at - word.len();
        match word.split_once(':') {
            None => Err(self.expected_at(start, Sort::Symbol)),
            Some(("_", _)) => Ok(word.into()),
            Some((prefix, local)) => match self.prefixes.namespace(prefix) {
                Some(namespace) => Ok([namespace, local].concat().into()),
                None => Err(ReadError::new(format!("the prefix `{prefix}:` is not declared"))
                    .at(self.cursor.text, start..start + prefix.len() + 1)
                    .help(format!("add a line such as Prefix({prefix}:=<...>) before Ontology("))),
            },
        }
    }

    fn raw_literal(&mut self) -> Parsed<RawLiteral<'t>> {
        if self.cursor.peek() != Some(b'"') {
            return Err(self.cursor.expected("a literal"));
        }
        let quoted = self.cursor.quoted(b'"')?;
        let language = if self.cursor.eat(b'@') { self.cursor.word(&DELIMITERS) } else { "" };
        let datatype = self.cursor.eat_marks("^^").then(|| self.iri()).transpose()?;
        Ok(RawLiteral { quoted, language, datatype })
    }

    fn literal(&mut self) -> Parsed<LiteralId> {
        let raw = self.raw_literal()?;
        Ok(self.sink.literal(&unescape(raw.quoted, '"'), raw.language, raw.datatype.as_deref()))
    }

    #[cold]
    fn expected_at(&mut self, start: usize, sort: Sort) -> ReadError {
        self.cursor.at = start;
        self.cursor.expected(sort.description())
    }

    #[cold]
    fn misfit(&self, keyword: Keyword, start: usize) -> ReadError {
        self.cursor.fault(ReadError::new(format!("wrong number of arguments for {}", keyword.name())), start)
    }
}
