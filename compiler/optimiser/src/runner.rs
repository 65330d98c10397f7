//! Runs a pipeline: skips, dumps and verifies passes by name, and says where one crashed.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crosspas_ir::{CallGraph, FunctionId, Module, Table, VerifyError};

use crate::analysis::Effects;
use crate::pass::{Action, Context, Pass, Settings, Stage, Step, When};
use crate::program::{Inliner, roots};
use crate::{Error, Level, Optimised, Options};

/// How often a `Settle` step goes round, at most.
const MOST_ROUNDS: usize = 6;

struct Runner<'a> {
    module: Module,
    options: &'a Options,
    settings: Settings<'a>,
    dumps: String,
}

/// What is found out about the whole program at the start of a stage.
struct Survey {
    calls: CallGraph,
    effects: Effects,
    heats: OnceCell<Table<FunctionId, u32>>,
    inliner: Option<Inliner>,
}

/// Refuses options that name a pass which is not in `stages`, or disable one that is required.
pub fn check_names(options: &Options, stages: &[Stage]) -> Result<(), Error> {
    let known = names(stages);
    let mut asked = options.disable.iter().chain(options.dump.iter().filter(|name| *name != "all"));
    if let Some(name) = asked.find(|name| !known.contains(&name.as_str())) {
        return Err(Error::UnknownPass { name: name.clone(), known: known.join(", ") });
    }
    if let Some(pass) =
        passes(stages).find(|pass| pass.runs == When::Required && options.disables(pass.name))
    {
        return Err(Error::RequiredPass(pass.name));
    }
    Ok(())
}

pub fn run(
    program: Module,
    library: &Module,
    options: &Options,
    stages: &[Stage],
) -> Result<Optimised, Error> {
    let roots = roots(&program, &options.library);
    let settings = Settings { level: options.level, linking: &options.library, library, roots };
    let mut runner = Runner { module: program, options, settings, dumps: String::new() };
    for stage in stages {
        match stage {
            Stage::Program(pass) => runner.run_on_program(pass)?,
            Stage::Functions(steps) => runner.run_on_functions(steps)?,
        }
    }
    if options.verify {
        blame("finish", crosspas_ir::verify_legalised(&runner.module))?;
    }
    Ok(Optimised { module: runner.module, dumps: runner.dumps })
}

fn passes(stages: &[Stage]) -> impl Iterator<Item = &'static Pass> {
    let of_step = |step: &Step| match *step {
        Step::Run(pass) => vec![pass],
        Step::Settle(passes) => passes.to_vec(),
    };
    stages.iter().flat_map(move |stage| match *stage {
        Stage::Program(pass) => vec![pass],
        Stage::Functions(steps) => steps.iter().flat_map(of_step).collect(),
    })
}

pub fn names(stages: &[Stage]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for pass in passes(stages) {
        if !names.contains(&pass.name) {
            names.push(pass.name);
        }
    }
    names
}

impl Runner<'_> {
    fn wants(&self, pass: &Pass, level: Level) -> bool {
        let suits = match pass.runs {
            When::Required | When::Always => true,
            When::Optimising => level != Level::None,
            When::ForSpeed => level == Level::Speed,
        };
        suits && !self.options.disables(pass.name)
    }

    fn run_on_program(&mut self, pass: &Pass) -> Result<(), Error> {
        let level =
            if self.settings.level == Level::None { Level::Size } else { self.settings.level };
        if !self.wants(pass, level) {
            return Ok(());
        }
        let (module, settings) = (&mut self.module, &self.settings);
        let linked = guard(pass, "the program", || match pass.action {
            Action::Link(run) => run(module, settings),
            Action::Program(run) => {
                run(module, settings);
                Ok(())
            }
            _ => unreachable!("it is a pass over a function"),
        });
        linked?.map_err(|error| Error::Merge(error.to_string()))?;
        if self.options.dumps(pass.name) {
            self.dumps += &format!("; after {}\n{:#}\n", pass.name, self.module);
        }
        if self.options.verify {
            blame(pass.name, crosspas_ir::verify(&self.module))
        } else {
            Ok(())
        }
    }

    fn run_on_functions(&mut self, steps: &[Step]) -> Result<(), Error> {
        let calls = CallGraph::new(&self.module);
        let effects = Effects::new(&self.module, &calls);
        let mut order = calls.components.concat();
        order.retain(|&id| self.module.functions[id].body.is_some());
        let mut survey = Survey { calls, effects, heats: OnceCell::new(), inliner: None };
        for id in order {
            let mut unsettled = true;
            for step in steps {
                match step {
                    Step::Run(pass) => unsettled |= self.run_on_function(pass, id, &mut survey)?,
                    Step::Settle(passes) if std::mem::take(&mut unsettled) => {
                        self.settle(passes, id, &mut survey)?;
                    }
                    Step::Settle(_) => {}
                }
            }
        }
        Ok(())
    }

    fn settle(
        &mut self,
        passes: &[&Pass],
        id: FunctionId,
        survey: &mut Survey,
    ) -> Result<(), Error> {
        let mut idle = 0;
        for pass in passes.iter().cycle().take(MOST_ROUNDS * passes.len()) {
            idle = if self.run_on_function(pass, id, survey)? { 0 } else { idle + 1 };
            if idle == passes.len() {
                break;
            }
        }
        Ok(())
    }

    fn run_on_function(
        &mut self,
        pass: &Pass,
        id: FunctionId,
        survey: &mut Survey,
    ) -> Result<bool, Error> {
        let level = self.settings.level_of(&self.module.functions[id]);
        if !self.wants(pass, level) {
            return Ok(false);
        }
        let name = self.module.functions[id].name.clone();
        let (module, settings) = (&mut self.module, &self.settings);
        let Survey { calls, effects, heats, inliner } = survey;
        let keeps_calls = self.options.keep_calls;
        let changed = guard(pass, &name, || match pass.action {
            Action::Function(run) => {
                let mut body = module.functions[id].body.take().expect("it has a body");
                let changed = run(
                    &mut body,
                    &Context { module, function: id, level, calls, effects, keeps_calls, heats },
                );
                module.functions[id].body = Some(body);
                changed
            }
            Action::Inline(run) => run(
                inliner.get_or_insert_with(|| Inliner::new(module, calls)),
                module,
                settings,
                id,
            ),
            _ => unreachable!("it is a pass over the program"),
        })?;
        if changed && self.options.dumps(pass.name) {
            self.dumps += &format!("; after {}\n{:#}\n", pass.name, self.module.show(id));
        }
        if changed && self.options.verify {
            let body = self.module.functions[id].body.as_ref().expect("it has a body");
            blame(pass.name, crosspas_ir::verify_body(&self.module, id, body))?;
        }
        Ok(changed)
    }
}

fn guard<T>(pass: &Pass, subject: &str, run: impl FnOnce() -> T) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("it crashed");
        Error::Internal { pass: pass.name, subject: subject.into(), cause: cause.into() }
    })
}

fn blame(pass: &'static str, verdict: Result<(), VerifyError>) -> Result<(), Error> {
    verdict.map_err(|error| Error::Internal { pass, subject: error.symbol, cause: error.message })
}
