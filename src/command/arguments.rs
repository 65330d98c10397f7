//! The shape of the command line. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};
use crosspas::{Layout, Settings, Target, View, choice, number};
use crosspas_linker::{Cpu, Format};

#[derive(Parser)]
#[command(version, about, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    #[command(flatten)]
    pub messages: super::messages::Messages,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a program and run it on the simulator
    Run(Run),
    /// Run a program under the debugger, whose commands come from standard input
    Debug(super::debug::Debug),
    /// Make an image from sources, objects and libraries
    Build(Build),
    /// Make an object from one Pascal source
    Compile(Compile),
    /// Make an object from one assembly source
    Asm(Asm),
    /// Make an image from objects and libraries
    Link(ScriptedLink),
    /// Link with the command line of Cromemco's Crolinker, or at its prompts
    Crolinker(Crolinker),
    /// Make a library of objects
    Lib(Lib),
    /// Show the sections, symbols, relocations and code of an object, library or image
    Dump(Dump),
    /// Report the errors and warnings in Pascal sources
    Check(Check),
    /// List each identifier with where it is declared, assigned and used
    Xref(super::source_tools::Xref),
    /// Indent Pascal sources
    Fmt(super::source_tools::Fmt),
    /// Find the line of a run-time error from the address that a real machine printed
    Where(super::locate::Where),
    /// List the built-in boards, or print the file of one
    Boards {
        #[arg(value_name = "BOARD")]
        name: Option<PathBuf>,
    },
    /// List the targets and their image formats
    Targets,
    /// Print a script with which a shell completes commands and options
    Completions { shell: clap_complete::Shell },
}

// What goes into an image.
#[derive(Args)]
pub struct Program {
    /// Assembly (.s .asm), objects (.o .obj), libraries (.a .lib) or Pascal (anything else)
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Print `bytes: N` on standard error and, after a run, `cycles: N`
    #[arg(long)]
    pub stats: bool,

    /// Write a map of the image
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,

    #[command(flatten)]
    pub labels: super::boards::Labels,

    #[command(flatten)]
    pub settings: Settings,

    #[command(flatten)]
    pub layout: Layout,
}

#[derive(Args)]
pub struct Run {
    /// Stop after this many cycles, with exit status 124
    #[arg(long, value_name = "N")]
    pub max_cycles: Option<u64>,

    /// Run the IR on the interpreter, counting steps for cycles
    #[arg(long, conflicts_with_all = ["map", "labels", "board", "Layout", "platform_folder"])]
    pub interpret: bool,

    /// Print the calls and cycles of each routine, and the hottest lines, on standard error
    #[arg(long, conflicts_with = "interpret")]
    pub profile: bool,

    /// Write the profile as a flame graph in SVG
    #[arg(long, value_name = "FILE", conflicts_with = "interpret")]
    pub flame_graph: Option<PathBuf>,

    #[command(flatten)]
    pub program: Program,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARG", help_heading = "Arguments")]
    pub arguments: Vec<String>,
}

#[derive(Args)]
pub struct Build {
    /// Write the whole program as text instead of an image
    #[arg(long, value_name = "FORM", conflicts_with_all = ["format", "halves", "labels", "map", "stats"])]
    #[arg(value_parser = choice([("asm", Form::Asm), ("ir", Form::Ir), ("listing", Form::Listing), ("html", Form::Html)]))]
    pub emit: Option<Form>,

    #[command(flatten)]
    pub link: Link,
}

#[derive(Args)]
pub struct Link {
    #[command(flatten)]
    pub output: Output,

    /// The format of the image [default: the target's own]
    #[arg(long, value_parser = choice(Format::all().map(|format| (format.name(), format))))]
    pub format: Option<Format>,

    /// Also write a 68000 ROM's even and odd bytes, as OUT.even.bin and OUT.odd.bin
    #[arg(long)]
    pub halves: bool,

    #[command(flatten)]
    pub program: Program,
}

#[derive(Args)]
#[command(mut_arg("files", |files| files.required(false).required_unless_present("script")))]
pub struct ScriptedLink {
    /// Obey the commands of Motorola's RLOAD in a file, or with - at a prompt
    #[arg(long, value_name = "FILE")]
    pub script: Option<PathBuf>,

    #[command(flatten)]
    pub link: Link,
}

// Crolinker's -h is the size of the heap.
#[derive(Args)]
#[command(disable_help_flag = true)]
pub struct Crolinker {
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,

    /// Objects, with or without .obj; paslib; -oFILE, -lFILE, -h$XXX; +A +M +S +U and -A -M -S -U
    #[arg(value_name = "WORD", allow_hyphen_values = true)]
    pub words: Vec<String>,
}

#[derive(Args)]
pub struct Compile {
    pub file: PathBuf,

    #[command(flatten)]
    pub output: Output,

    /// What to write
    #[arg(long, value_name = "FORM", default_value = "obj")]
    pub emit: Form,

    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Asm {
    pub file: PathBuf,

    #[command(flatten)]
    pub output: Output,

    /// What to write
    #[arg(long, value_name = "FORM", default_value = "obj")]
    #[arg(value_parser = choice([("obj", Form::Obj), ("listing", Form::Listing)]))]
    pub emit: Form,

    /// CPU for the simulator, or CPU-PLATFORM; see `targets`
    #[arg(long, default_value = Settings::DEFAULT_CPU.name())]
    #[arg(value_parser = Target::parser(), hide_possible_values = true)]
    pub target: Target,
}

#[derive(Args)]
pub struct Lib {
    /// The library, whose name ends in .a or .lib
    #[arg(value_name = "OUT")]
    pub output: PathBuf,

    /// The objects
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Dump {
    /// An object (.o .obj), a library (.a .lib) or an image (anything else)
    pub file: PathBuf,

    /// Read the file as plain bytes for this CPU
    #[arg(long, value_name = "CPU", requires = "address", value_parser = Settings::target_parser())]
    pub target: Option<Cpu>,

    /// The address of the first of those bytes
    #[arg(long, requires = "target", value_parser = number)]
    pub address: Option<u32>,
}

#[derive(Args)]
pub struct Check {
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,

    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Output {
    /// Where to write, or - for standard output [default: named after the first input]
    #[arg(short = 'o', long = "output", value_name = "OUT")]
    pub path: Option<PathBuf>,

    /// Write a rule for make, which says what files the output is made from
    #[arg(long, value_name = "FILE")]
    pub depend: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Form {
    Obj,
    Asm,
    Ir,
    Listing,
    Html,
}

impl Form {
    pub fn extension(self) -> &'static str {
        match self {
            Form::Obj => "o",
            Form::Asm => "s",
            Form::Ir => "ir",
            Form::Listing => "lst",
            Form::Html => "html",
        }
    }

    /// None for an object, which is not text.
    pub fn view(self) -> Option<View> {
        match self {
            Form::Obj => None,
            Form::Asm => Some(View::Assembly),
            Form::Ir => Some(View::Ir),
            Form::Listing => Some(View::Listing),
            Form::Html => Some(View::Html),
        }
    }
}
