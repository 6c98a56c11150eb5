//! The words that flags take for the library's enums, each with its help.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::align::ManyToMany;
use crate::document::{FieldMarkup, Quotes};
use crate::feature::Dynamic;
use crate::model::Algorithm;
use crate::parse::combine::Crossing;
use crate::pipeline::OnError;
use crate::sentence::TagSet;
use crate::tokenize::{Language, Sentences};
use crate::train::{Conjunctions, Scorer, Subject, WordLearner, WordTemplates};

macro_rules! choices {
    ($type:ty: $($variant:ident $word:literal $help:literal)*) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                let mut values = [$((Self::$variant, $word, $help)),*].into_iter();
                let (_, word, help) = values.find(|value| std::mem::discriminant(&value.0) == std::mem::discriminant(self))?;
                Some(PossibleValue::new(word).help(help))
            }
        }
    };
}

choices! { OnError:
    Stop "stop" "Write the sentences before it, and fail"
    Skip "skip" "Leave it out"
    Pass "pass" "Keep it in its place, unparsed and marked"
}

choices! { ManyToMany:
    Skip "skip" "Leave the sentence out"
    Keep "keep" "Merge the rule parser's tokens, then split them as the tagger does"
}

choices! { Crossing:
    First "first" "The earlier stage's (the paper's rule a)"
    Relative "relative" "The relative model's (rule b)"
}

choices! { Subject:
    Parse "parse" "A parser, from trees of bunsetsu or of CoNLL words"
    Pos "pos" "A tagger of UPOS and XPOS, from CoNLL-U"
    Chunk "chunk" "A chunker, from CoNLL-2000 columns"
    Rerank "rerank" "A reranker, from n-best lists"
    Tokenize "tokenize" "A tokeniser, from CoNLL-U or from Japanese tokens with JUMAN's tags; Japanese takes a --lexicon"
    Morphology "morphology" "Lemmas and FEATS, from CoNLL-U"
    All "all" "A whole model from CoNLL-U: a tokeniser, a tagger, lemmas, FEATS and a parser"
    Entities "entities" "A tagger of named entities, from KNP's tags or from a column of tags such as B-PERSON"
    Arguments "arguments" "The arguments of Japanese predicates, from KNP's <rel> tags"
    Screens "screens" "Tables of easy decisions, which make the linear model of words in --init faster, from its own CoNLL-U"
}

choices! { Scorer:
    Linear "linear" "Weights for combinations of features: the fastest, and as good on a small treebank"
    Network "network" "A small neural network: more accurate, if it has a million words or so to learn"
}

choices! { Algorithm:
    Bilateral "bilateral" "Shift-reduce for the sure links, then comparison for the rest"
    Sassano "sassano" "Shift-reduce alone"
    Relative "relative" "Comparison alone"
    Cascade "cascade" "Cascaded chunking"
}

choices! { Dynamic:
    A "A" "The bunsetsu that depend on the head"
    B "B" "Those that depend on the dependent"
    C "C" "The one that the head depends on"
}

choices! { Conjunctions:
    Selected "selected" "A short list, chosen for speed"
    All "all" "Every pair of features as well: more accurate, and far slower"
}

choices! { WordLearner:
    Hinge "hinge" "The hinge loss, moving by the averaged weights"
    Perceptron "perceptron" "Goldberg and Nivre's averaged perceptron with exploration"
}

choices! { WordTemplates:
    Extended "extended" "The best of Zhang and Nivre's, and ours"
    ZhangNivre "zhang-nivre" "Zhang and Nivre's alone"
}

choices! { TagSet:
    Ipadic "ipadic" "IPADIC's, from MeCab or ChaSen"
    Unidic "unidic" "UniDic's, from MeCab, Sudachi or GiNZA"
    Juman "juman" "The JUMAN dictionary's, from MeCab, Juman++ or Jagger"
}

choices! { Language:
    Japanese "ja" "Japanese"
    OfWords "en" "English"
}

choices! { Sentences:
    Split "split" "A line may hold several, and none runs over its end"
    Line "line" "Each line is one, and gets one answer"
    Wrapped "wrapped" "Lines are joined up to a blank one, and then split"
}

choices! { Quotes:
    Doubled "doubled" "A cell may be in quotes, and has `\"\"` for a quote, as Excel writes"
    Backslash "backslash" "A cell may be in quotes, and has `\\\"` for a quote, as Spark writes"
    None "none" "Each line is a row, and a quote is a letter"
}

choices! { FieldMarkup:
    Html "html" "Tags are left out, and `&amp;` is `&`"
    None "none" "All is text"
}
