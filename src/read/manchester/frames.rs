//! The header, the frames and their sections.

use super::Parser;
use super::tokens::{DELIMITERS, is_heading};
use crate::error::ReadError;
use crate::ontology::Keyword::{self, *};
use crate::ontology::{Annotation, Aspect, Axiom, Characteristic, Declared, Kind, MAX_NESTING, Part, Sort};
use crate::read::cursor::Parsed;
use crate::read::sink::too_deep;

fn frame_named(heading: &str) -> Option<Declared> {
    match heading.strip_suffix(':')? {
        "Individual" => Some(Declared::Entity(Kind::Individual)),
        name => Declared::from_keyword(name),
    }
}

pub(in crate::read) fn opens_document(word: &str) -> bool {
    matches!(word, "Prefix:" | "Ontology:") || frame_named(word).is_some()
}

/// The axiom of a section that relates the frame's subject to each item of a list.
fn relating(frame: Declared, heading: &str) -> Option<Keyword> {
    let Declared::Entity(kind) = frame else { return (heading == "EquivalentTo:").then_some(DatatypeDefinition) };
    let by_kind = match heading {
        "SubClassOf:" => [Some(SubClassOf), None, None, None],
        "SubPropertyOf:" => [None, Some(SubObjectPropertyOf), Some(SubDataPropertyOf), None],
        "EquivalentTo:" => {
            [Some(EquivalentClasses), Some(EquivalentObjectProperties), Some(EquivalentDataProperties), None]
        }
        "DisjointWith:" => [Some(DisjointClasses), Some(DisjointObjectProperties), Some(DisjointDataProperties), None],
        "Domain:" => [None, Some(ObjectPropertyDomain), Some(DataPropertyDomain), None],
        "Range:" => [None, Some(ObjectPropertyRange), Some(DataPropertyRange), None],
        "InverseOf:" => [None, Some(InverseObjectProperties), None, None],
        "SameAs:" => [None, None, None, Some(SameIndividual)],
        "DifferentFrom:" => [None, None, None, Some(DifferentIndividuals)],
        _ => return None,
    };
    by_kind[kind as usize]
}

/// What a frame is about. It has no IRI if it is an expression, and no part if it is an annotation property.
struct Subject {
    frame: Declared,
    iri: Option<String>,
    part: Option<Part>,
}

type Stated = (Keyword, Vec<Part>);

impl Parser<'_, '_, '_> {
    /// Takes the prefixes, the imports and the names of the frames, and skips all else.
    pub fn declarations(&mut self) -> Parsed<()> {
        while let Some(first) = self.cursor.peek() {
            match (first, self.cursor.word(&DELIMITERS)) {
                (b'"', _) => _ = self.cursor.quoted(first)?,
                (b'<', _) if self.cursor.rest().get(1).is_some_and(u8::is_ascii_alphabetic) => {
                    _ = self.cursor.full_iri()?
                }
                (_, "") => self.cursor.at += 1,
                (_, heading @ ("Prefix:" | "Ontology:" | "Import:")) => self.header(heading)?,
                (_, heading) => {
                    if let Some(frame) = frame_named(heading)
                        && let Some(iri) = self.frame_name()?.filter(|iri| !iri.starts_with("_:"))
                    {
                        self.sink.declare(frame, &iri, Vec::new());
                    }
                }
            }
        }
        Ok(())
    }

    fn header(&mut self, heading: &str) -> Parsed<()> {
        let name = if heading == "Prefix:" { self.cursor.word(&DELIMITERS).trim_end_matches(':') } else { "" };
        let mut optional = || (self.cursor.peek() == Some(b'<')).then(|| self.iri("an IRI")).transpose();
        match heading {
            "Ontology:" => (self.sink.document().iri, self.sink.document().version) = (optional()?, optional()?),
            "Prefix:" => self.iri("an IRI").map(|namespace| self.sink.document().prefixes.declare(name, &namespace))?,
            _ => {
                let import = self.iri("an IRI")?;
                let imports = &mut self.sink.document().imports;
                imports.extend(Some(import).filter(|import| !imports.contains(import)));
            }
        }
        Ok(())
    }

    /// Takes the subject of a frame if it is a name alone.
    fn frame_name(&mut self) -> Parsed<Option<String>> {
        if matches!(self.cursor.peek(), Some(b'(' | b'{'))
            || matches!(self.peek_word(), "not" | "inverse" | "Annotations:")
        {
            return Ok(None);
        }
        let start = self.cursor.clone();
        let iri = self.iri("a name")?;
        if self.cursor.peek().is_none() || is_heading(self.peek_word()) {
            return Ok(Some(iri));
        }
        self.cursor = start;
        Ok(None)
    }

    pub fn document(&mut self) -> Parsed<()> {
        while self.cursor.peek().is_some() {
            match self.cursor.word(&DELIMITERS) {
                heading @ ("Prefix:" | "Ontology:" | "Import:") => self.header(heading)?,
                "Annotations:" => self.annotation_list().map(|annotations| self.sink.annotate_ontology(annotations))?,
                heading => match frame_named(heading) {
                    Some(frame) => self.frame(frame)?,
                    None => self.lone_axiom(heading)?,
                },
            }
        }
        Ok(())
    }

    fn lone_axiom(&mut self, heading: &str) -> Parsed<()> {
        let [for_objects, for_data] = match heading {
            "Rule:" => return self.state(Self::rule),
            "EquivalentClasses:" => [EquivalentClasses; 2],
            "DisjointClasses:" => [DisjointClasses; 2],
            "EquivalentProperties:" => [EquivalentObjectProperties, EquivalentDataProperties],
            "DisjointProperties:" => [DisjointObjectProperties, DisjointDataProperties],
            "SameIndividual:" => [SameIndividual; 2],
            "DifferentIndividuals:" => [DifferentIndividuals; 2],
            _ => {
                self.cursor.at -= heading.len();
                return Err(self.cursor.expected("a frame such as `Class:`, or one of the sections of this frame"));
            }
        };
        self.state(|parser| {
            let keyword = if parser.declared_as_data() == Some(true) { for_data } else { for_objects };
            Ok((keyword, parser.list(|parser| parser.part(keyword.shape().needs[0]))?))
        })
    }

    fn frame(&mut self, frame: Declared) -> Parsed<()> {
        let annotations = self.annotations()?;
        let iri = self.frame_name()?;
        if let Some(iri) = iri.as_ref().filter(|_| !annotations.is_empty()) {
            self.sink.declare(frame, iri, annotations);
        }
        let sort = match frame {
            Declared::Entity(kind) => Some([Sort::Concept, Sort::Role, Sort::Data, Sort::Individual][kind as usize]),
            Declared::Datatype => Some(Sort::Symbol),
            Declared::AnnotationProperty => None,
        };
        let part = match (&iri, sort) {
            (_, None) => None,
            (Some(iri), Some(sort)) => self.sink.named(sort, iri),
            (None, Some(sort)) => Some(self.part(sort)?),
        };
        let subject = Subject { frame, iri, part };
        loop {
            let before = self.cursor.clone();
            let heading = self.cursor.word(&DELIMITERS);
            if !(self.remarks(&subject, heading)? || self.section(&subject, heading)?) {
                self.cursor = before;
                return Ok(());
            }
        }
    }

    /// Reads the section if it is one without logic.
    fn remarks(&mut self, subject: &Subject, heading: &str) -> Parsed<bool> {
        let aspect = match (heading, subject.frame) {
            ("Annotations:", _) => None,
            ("SubPropertyOf:", Declared::AnnotationProperty) => Some(Aspect::SuperProperty),
            ("Domain:", Declared::AnnotationProperty) => Some(Aspect::Domain),
            ("Range:", Declared::AnnotationProperty) => Some(Aspect::Range),
            _ => return Ok(false),
        };
        let Some(iri) = &subject.iri else { return Ok(false) };
        self.list(|parser| {
            let (annotations, other) = (parser.annotations()?, parser.iri("a name")?);
            match aspect {
                Some(aspect) => parser.sink.describe(aspect, iri, &other, annotations),
                None => parser.with_value(|sink, value| sink.assert_annotation(&other, iri, value, annotations))?,
            }
            Ok(())
        })?;
        Ok(true)
    }

    /// Reads the section if it is a logical one of this frame.
    fn section(&mut self, subject: &Subject, heading: &str) -> Parsed<bool> {
        let Some(own) = subject.part else { return Ok(false) };
        let after = |parts: Vec<Part>| [vec![own], parts].concat();
        match (heading, own) {
            ("DisjointUnionOf:", Part::Concept(_)) => {
                self.state(|parser| Ok((DisjointUnion, after(parser.list(|parser| parser.part(Sort::Concept))?))))
            }
            ("HasKey:", Part::Concept(_)) => self.state(|parser| Ok((HasKey, after(parser.key()?)))),
            ("SuperClassOf:", Part::Concept(_)) => {
                self.state_each(|parser| Ok((SubClassOf, vec![parser.part(Sort::Concept)?, own])))
            }
            ("SubPropertyChain:", Part::Role(_)) => self.state_each(|parser| parser.chain(own)),
            ("Characteristics:", Part::Role(_) | Part::Data(_)) => self.state_each(|parser| parser.characteristic(own)),
            ("Types:", Part::Individual(_)) => {
                self.state_each(|parser| Ok((ClassAssertion, vec![parser.part(Sort::Concept)?, own])))
            }
            ("Facts:", Part::Individual(_)) => self.state_each(|parser| parser.fact(own)),
            _ => {
                let Some(keyword) = relating(subject.frame, heading) else { return Ok(false) };
                let sort = keyword.shape().sort_at(1).unwrap_or(Sort::Concept);
                self.state_each(|parser| Ok((keyword, vec![own, parser.part(sort)?])))
            }
        }?;
        Ok(true)
    }

    /// Reads one axiom, with the annotations before it.
    fn state(&mut self, read: impl FnOnce(&mut Self) -> Parsed<Stated>) -> Parsed<()> {
        let annotations = self.annotations()?;
        let (start, line) = self.cursor.peek().map_or((0, 0), |_| (self.cursor.at, self.cursor.line));
        let (keyword, parts) = read(self)?;
        let misfit =
            || self.cursor.fault(ReadError::new(format!("this does not make a {} axiom", keyword.name())), start);
        self.sink.add(Axiom::compose(keyword, &parts).ok_or_else(misfit)?, line, annotations);
        Ok(())
    }

    fn state_each(&mut self, read: impl Fn(&mut Self) -> Parsed<Stated>) -> Parsed<()> {
        self.list(|parser| parser.state(&read)).map(drop)
    }

    fn annotations(&mut self) -> Parsed<Vec<Annotation>> {
        if !self.eat_word("Annotations:") {
            return Ok(Vec::new());
        }
        if self.depth == MAX_NESTING {
            return Err(self.cursor.fault(too_deep(), self.cursor.at));
        }
        self.depth += 1;
        let annotations = self.annotation_list();
        self.depth -= 1;
        annotations
    }

    fn annotation_list(&mut self) -> Parsed<Vec<Annotation>> {
        let annotations = self.list(|parser| {
            let (annotations, property) = (parser.annotations()?, parser.iri("an annotation property")?);
            parser.with_value(|sink, value| sink.annotation(&property, value, annotations))
        })?;
        Ok(annotations.into_iter().flatten().collect())
    }

    fn key(&mut self) -> Parsed<Vec<Part>> {
        let mut properties = Vec::new();
        while self.cursor.eat(b',') || (self.cursor.peek().is_some() && !is_heading(self.peek_word())) {
            let sort = if self.declared_as_data() == Some(true) { Sort::Data } else { Sort::Role };
            properties.push(self.part(sort)?);
        }
        Ok(properties)
    }

    fn chain(&mut self, sup: Part) -> Parsed<Stated> {
        let mut parts = vec![self.part(Sort::Role)?];
        while self.eat_word("o") {
            parts.push(self.part(Sort::Role)?);
        }
        parts.push(sup);
        Ok((ObjectPropertyChain, parts))
    }

    fn characteristic(&mut self, property: Part) -> Parsed<Stated> {
        let (word, is_data) = (self.peek_word(), matches!(property, Part::Data(_)));
        let mut keywords = Characteristic::KEYWORDS.iter().map(|entry| entry.1).chain([FunctionalDataProperty]);
        let found = keywords.find(|keyword| {
            keyword.name().strip_prefix(word) == Some(if is_data { "DataProperty" } else { "ObjectProperty" })
        });
        let keyword = found.ok_or_else(|| self.cursor.expected("a characteristic such as `Functional`"))?;
        self.eat_word(word);
        Ok((keyword, vec![property]))
    }

    fn fact(&mut self, individual: Part) -> Parsed<Stated> {
        let negative = self.eat_word("not");
        let bracketed = self.cursor.eat(b'(');
        let start = self.cursor.clone();
        self.name("a property")?;
        let keyword = match (self.literal_ahead(), negative) {
            (true, false) => DataPropertyAssertion,
            (true, true) => NegativeDataPropertyAssertion,
            (false, false) => ObjectPropertyAssertion,
            (false, true) => NegativeObjectPropertyAssertion,
        };
        self.cursor = start;
        let needs = keyword.shape().needs;
        let parts = vec![self.part(needs[0])?, individual, self.part(needs[2])?];
        bracketed.then(|| self.cursor.expect(b')')).transpose()?;
        Ok((keyword, parts))
    }
}
