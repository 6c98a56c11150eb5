//! Reads the blocks and the clauses of a request.

use super::arguments::is_role;
use super::feature::{Feature, Units};
use super::request::{Clause, Comparison, ENHANCED, Filter, Name, NamedLink, Request, Test, Value};
use super::scanner::{Mistake, Result, Scanner};
use crate::sentence::CaseLabel;

const MOST_BYTES: usize = 1 << 20;
const MOST_NODES: usize = 32;
const EXAMPLE: &str = "`pattern { V -[ヲ]-> O }`";
const COMPARISONS: [(&str, [bool; 3]); 6] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("<>", [true, false, true]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
    ("=", [false, true, false]),
];

fn unsupported<T>(at: usize, what: &str) -> Result<T> {
    Err(Mistake { at, hint: format!("Grew's {what} is not supported") })
}

/// Reads one block.
struct Block<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    nodes: Vec<String>,
    links: Vec<NamedLink>,
    signs: &'s mut Vec<(Units, String)>,
    clauses: Vec<Clause>,
    /// The nodes that it has only compared so far, each with where it first did.
    undeclared: Vec<(Name, usize)>,
}

impl Block<'_, '_> {
    fn number_of(&mut self, name: &str, at: usize, declares: bool) -> Result<Name> {
        let known = self.nodes.iter().position(|known| known == name);
        let number = known.unwrap_or(self.nodes.len());
        if self.scanner.rest().starts_with('$') {
            return unsupported(self.scanner.at, "`$`, which lets two names have one node,");
        } else if self.links.iter().any(|link| link.name == name) || name == "meta" {
            return Err(Mistake {
                at,
                hint: format!("`{name}` is not a node; give the node another name"),
            });
        } else if number == MOST_NODES {
            return Err(Mistake { at, hint: format!("a request may have {MOST_NODES} nodes") });
        } else if known.is_none() {
            self.nodes.push(name.into());
            self.undeclared.push((number, at));
        }
        self.undeclared.retain(|(other, _)| !declares || *other != number);
        Ok(number)
    }

    fn node(&mut self, declares: bool) -> Result<Name> {
        let at = self.scanner.next_at();
        let Some(name) = self.scanner.name() else {
            return self.scanner.mistake("the name of a node is due here, such as `X`");
        };
        self.number_of(name, at, declares)
    }

    fn feature(&mut self) -> Result<Feature> {
        let at = self.scanner.next_at();
        let Some(name) = self.scanner.name() else {
            return self.scanner.mistake("the name of a feature is due here, such as `lemma`");
        };
        let feature = Feature::named(name).map_err(|hint| Mistake { at, hint })?;
        self.signs.extend(feature.units().map(|units| (units, name.into())));
        Ok(feature)
    }

    /// Values between bars. Those of a field of the document have no `feature`.
    fn values(&mut self, feature: Option<&Feature>) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        while values.is_empty() || self.scanner.take("|") {
            let (at, mut value) = (self.scanner.next_at(), self.scanner.value()?);
            if let (Value::Text(text), Some(feature)) = (&mut value, feature) {
                let units = feature.check_value(text).map_err(|hint| Mistake { at, hint })?;
                self.signs.extend(units.map(|units| (units, text.clone())));
                if let Some(label) = CaseLabel::named(text).filter(|_| *feature == Feature::Label) {
                    *text = label.to_string();
                } else if *feature == Feature::Label && text.strip_prefix(ENHANCED) == Some("ガ2")
                {
                    *text = text.replace('2', "２");
                }
            }
            let is_for_all = matches!(&value, Value::Pattern(_)) || is_role(&value);
            if is_for_all && feature == Some(&Feature::Label) {
                self.signs.extend([Units::Bunsetsu, Units::Words].map(|own| (own, String::new())));
            }
            values.push(value);
        }
        Ok(values)
    }

    /// `=` or `<>`, if one is next. Says whether it is the first.
    fn equality(&mut self) -> Result<Option<bool>> {
        match self.scanner.rest() {
            rest if rest.starts_with("!=") => self.scanner.mistake("write `<>` for `!=`"),
            rest if rest.starts_with("==") => self.scanner.mistake("write `=` for `==`"),
            _ if self.scanner.take("<>") => Ok(Some(false)),
            rest if rest.starts_with(['<', '>']) => {
                unsupported(self.scanner.at, "comparison of features as numbers")
            }
            _ => Ok(self.scanner.take("=").then_some(true)),
        }
    }

    fn test(&mut self, feature: Option<&Feature>, is_equal: bool) -> Result<Test> {
        if is_equal && self.scanner.take("*") {
            return Ok(Test::Present);
        }
        self.values(feature).map(if is_equal { Test::Among } else { Test::NotAmong })
    }

    /// What follows a `[`.
    fn features(&mut self) -> Result<Vec<(Feature, Test)>> {
        let mut tests = Vec::new();
        while !self.scanner.take("]") {
            if !tests.is_empty() && !self.scanner.take(",") {
                return self.scanner.mistake("`,` or `]` is due here; put a value in double quotes if it has spaces or signs");
            }
            let (is_absent, feature) = (self.scanner.take("!"), self.feature()?);
            let test = match if is_absent { None } else { self.equality()? } {
                Some(is_equal) => self.test(Some(&feature), is_equal)?,
                None if is_absent => Test::Absent,
                None => Test::Present,
            };
            tests.push((feature, test));
        }
        Ok(tests)
    }

    /// What follows the head of a link, which is `None` for `*`. Gives the dependent likewise.
    fn link(&mut self, head: Option<Name>) -> Result<Option<Name>> {
        let (mut label, at) = (Test::Present, self.scanner.next_at());
        if self.scanner.take("-[") {
            let mut ahead = *self.scanner;
            if ahead.take("!") || (ahead.name().is_some() && (ahead.take("=") || ahead.take("<>")))
            {
                return unsupported(
                    self.scanner.next_at(),
                    "label with features, such as `1=nsubj`,",
                );
            }
            let is_equal = !self.scanner.take("^");
            label = self.test(Some(&Feature::Label), is_equal)?;
            self.scanner.expect("]->")?;
        } else {
            self.scanner.expect("->")?;
        }
        if self.scanner.rest().starts_with('>') {
            return self
                .scanner
                .mistake("`->>` stands between two named nodes, and has no label or name");
        } else if let Test::Among(labels) = &label
            && labels.iter().any(Value::is_enhanced)
        {
            let is_any = head.is_some() && self.scanner.take("*");
            let dependent = (!is_any).then(|| self.node(true)).transpose()?;
            if head == dependent {
                return Err(Mistake { at, hint: "a link joins two nodes".into() });
            }
            self.clauses.push(Clause::Argument { head, dependent, labels: labels.clone() });
            return Ok(dependent);
        } else if let Some(head) = head.filter(|_| self.scanner.take("*")) {
            self.clauses.push(Clause::HasDependent(head, label));
            return Ok(None);
        }
        let dependent = self.node(true)?;
        if !matches!(label, Test::Present) {
            self.clauses.push(Clause::Node(dependent, vec![vec![(Feature::Label, label)]]));
        }
        self.clauses
            .push(head.map_or(Clause::HasHead(dependent), |head| Clause::Link { head, dependent }));
        Ok(Some(dependent))
    }

    /// What follows `X.`
    fn owned_feature(&mut self, name: &str, at: usize) -> Result<(Name, Feature)> {
        match self.links.iter().find(|link| link.name == name) {
            Some(link) if link.argument.is_some() => Err(Mistake {
                at,
                hint: "write an argument's labels in its link, as in `V -[E:obj]-> O`".into(),
            }),
            Some(link) if self.scanner.take("label") => Ok((link.dependent, Feature::Label)),
            Some(_) => self.scanner.mistake("a link has only its `label`"),
            None => Ok((self.number_of(name, at, false)?, self.feature()?)),
        }
    }

    fn comparison_of_features(&mut self, name: &str, at: usize) -> Result<Clause> {
        let field = (name == "meta").then(|| self.scanner.field()).transpose()?;
        let left = field.is_none().then(|| self.owned_feature(name, at)).transpose()?;
        let Some(are_equal) = self.equality()? else {
            return self.scanner.mistake("`=` or `<>` is due here");
        };
        let Some(left) = left else {
            return Ok(Clause::Meta(field.unwrap_or_default(), self.test(None, are_equal)?));
        };
        let (at, mut ahead) = (self.scanner.next_at(), *self.scanner);
        match ahead.name().filter(|_| ahead.take(".")) {
            Some(other) => {
                *self.scanner = ahead;
                Ok(Clause::Agree { left, right: self.owned_feature(other, at)?, are_equal })
            }
            None => {
                let test = self.test(Some(&left.1), are_equal)?;
                Ok(Clause::Node(left.0, vec![vec![(left.1, test)]]))
            }
        }
    }

    /// What follows `delta(` or `length(`.
    fn distance(&mut self, is_signed: bool) -> Result<Clause> {
        let from = self.node(false)?;
        self.scanner.expect(",")?;
        let to = self.node(false)?;
        self.scanner.expect(")")?;
        let Some(&(_, passing)) = COMPARISONS.iter().find(|(sign, _)| self.scanner.take(sign))
        else {
            return self.scanner.mistake("a comparison is due here, such as `<= 3`");
        };
        Ok(Clause::Distance {
            from,
            to,
            is_signed,
            comparison: Comparison(passing),
            number: self.scanner.number()?,
        })
    }

    /// What follows the first node of a clause that is no link.
    fn about_node(&mut self, node: Name) -> Result<Clause> {
        if self.scanner.take("[") {
            let mut lists = vec![self.features()?];
            while self.scanner.take("|") {
                self.scanner.expect("[")?;
                lists.push(self.features()?);
            }
            return Ok(Clause::Node(node, lists));
        } else if self.scanner.take("->>") {
            return Ok(Clause::Dominates { ancestor: node, descendant: self.node(true)? });
        } else if self.scanner.rest().starts_with("><") || self.scanner.rest().starts_with("<>") {
            return unsupported(self.scanner.at, "comparison of links by `><` or `<>`");
        } else if self.scanner.rest().starts_with("<-") {
            return self.scanner.mistake("a link is written head first, as in `V -> O`");
        }
        let Some(sign) = ["<<", ">>", "<", ">"].into_iter().find(|sign| self.scanner.take(sign))
        else {
            return self.scanner.mistake("features such as `[lemma=猫]`, a link such as `-> Y` or an order such as `<< Y` is due here");
        };
        let other = self.node(true)?;
        let (from, to) = if sign.starts_with('<') { (node, other) } else { (other, node) };
        let (comparison, number) =
            if sign.len() == 1 { (Comparison::EQUAL, 1) } else { (Comparison::GREATER, 0) };
        Ok(Clause::Distance { from, to, is_signed: true, comparison, number })
    }

    fn head(&mut self) -> Result<Option<Name>> {
        if self.scanner.take("*") { Ok(None) } else { self.node(true).map(Some) }
    }

    fn clause(&mut self) -> Result<()> {
        let (at, start) = (self.scanner.next_at(), *self.scanner);
        let is_absent = self.scanner.take("!");
        let name = self.scanner.name().unwrap_or_default();
        let is_link = self.links.iter().any(|link| link.name == name);
        let clause = if name == "global"
            && self.scanner.rest().starts_with('.')
            && !self.nodes.iter().any(|own| own == name)
        {
            return unsupported(at, "`global`, which asks about the whole tree,");
        } else if is_absent && !name.is_empty() && self.scanner.take(".") {
            match name {
                "meta" => Clause::Meta(self.scanner.field()?, Test::Absent),
                _ => self
                    .owned_feature(name, at)
                    .map(|own| Clause::Node(own.0, vec![vec![(own.1, Test::Absent)]]))?,
            }
        } else if is_absent {
            return Err(Mistake {
                at,
                hint: "`!` stands before a feature, as in `!X.Mood` or `X [!Mood]`".into(),
            });
        } else if self.scanner.take(".") {
            self.comparison_of_features(name, at)?
        } else if !name.is_empty() && self.scanner.take("(") {
            match name {
                "delta" | "length" => self.distance(name == "delta")?,
                _ => return unsupported(at, &format!("function `{name}`")),
            }
        } else if !name.is_empty() && self.scanner.take(":") {
            let head = self.head()?;
            let dependent = self
                .link(head)?
                .filter(|_| !is_link && !self.nodes.iter().any(|node| node == name));
            let hint = "a link needs a name of its own, and a named dependent".into();
            let argument = match self.clauses.last() {
                Some(Clause::Argument { head, labels, .. }) => Some((*head, labels.clone())),
                _ => None,
            };
            let dependent = dependent.ok_or(Mistake { at, hint })?;
            self.links.push(NamedLink { name: name.into(), dependent, argument });
            return Ok(());
        } else if is_link && self.scanner.rest().starts_with(['<', '>']) {
            return unsupported(self.scanner.at, "comparison of links by their places");
        } else {
            *self.scanner = start;
            let (head, rest) = (self.head()?, self.scanner.rest());
            match head {
                Some(node) if !rest.starts_with('-') || rest.starts_with("->>") => {
                    self.about_node(node)?
                }
                _ => return self.link(head).map(drop),
            }
        };
        self.clauses.push(clause);
        Ok(())
    }

    fn read(&mut self) -> Result<()> {
        self.scanner.expect("{")?;
        while !self.scanner.take("}") {
            if self.scanner.rest().is_empty() {
                return self.scanner.mistake("`}` is due here");
            } else if !self.scanner.take(";") {
                self.clause()?;
                if !self.scanner.rest().starts_with([';', '}'])
                    && !self.scanner.starts_line()
                    && !self.scanner.rest().is_empty()
                {
                    return self.scanner.mistake("`;` or `}` is due here; features and links are clauses of their own, as in `V -> O; O [lemma=猫]`");
                }
            }
        }
        self.undeclared.first().map_or(Ok(()), |&(node, at)| {
            Err(Mistake {
                at,
                hint: format!(
                    "no node is named `{0}`; declare it, as in `{0} []`",
                    self.nodes[node]
                ),
            })
        })
    }
}

fn read_block(scanner: &mut Scanner<'_>, request: &mut Request, keyword: &str) -> Result<()> {
    let (nodes, links) = (request.nodes.clone(), request.links.clone());
    let mut block = Block {
        scanner,
        nodes,
        links,
        signs: &mut request.signs,
        clauses: Vec::new(),
        undeclared: Vec::new(),
    };
    block.read()?;
    let Block { nodes, links, clauses, .. } = block;
    if keyword == "pattern" {
        (request.nodes, request.links) = (nodes, links);
        request.pattern.extend(clauses);
    } else {
        request.filters.push(Filter { clauses, is_wanted: keyword == "with" });
    }
    Ok(())
}

/// The requests that `or` joins, and a warning if Grew would read them otherwise.
pub fn read(text: &str) -> Result<(Vec<Request>, Option<&'static str>)> {
    if text.len() > MOST_BYTES {
        return Err(Mistake { at: 0, hint: format!("a request may have {} MB", MOST_BYTES >> 20) });
    }
    let (mut scanner, mut requests, mut request) =
        (Scanner::new(text), Vec::new(), None::<Request>);
    loop {
        let at = scanner.next_at();
        match (scanner.name(), &request) {
            (Some("pattern"), Some(request)) if !request.filters.is_empty() => {
                return Err(Mistake {
                    at,
                    hint: "`pattern` stands before any `with` and `without`, or after `or`".into(),
                });
            }
            (Some(keyword @ ("pattern" | "with" | "without")), _) => {
                read_block(&mut scanner, request.get_or_insert_default(), keyword)?
            }
            (Some("or"), Some(_)) => requests.extend(request.take()),
            (
                Some(
                    keyword @ ("global" | "commands" | "rule" | "whether" | "lexicon" | "strat"
                    | "package"),
                ),
                _,
            ) => {
                return unsupported(at, &format!("`{keyword}`"));
            }
            (None, Some(_)) if scanner.rest().is_empty() => {
                return Ok((requests.into_iter().chain(request).collect(), scanner.warning));
            }
            (_, Some(_)) => {
                return Err(Mistake { at, hint: "`with`, `without` or `or` is due here".into() });
            }
            (_, None) => {
                return Err(Mistake {
                    at,
                    hint: format!("a request starts with `pattern`, as in {EXAMPLE}"),
                });
            }
        }
    }
}
