//! Turns a function's calls of itself, when it has nothing left to do, into jumps.

use std::mem::replace;

use crosspas_ir::{Block, Body, Edge, Flow, Op, Terminator, Value};

use crate::analysis::{Root, callee, for_each_escape};
use crate::pass::Context;

pub fn remove_tail_calls(body: &mut Body, context: &Context) -> bool {
    if context.keeps_calls {
        return false;
    }
    let mut sites = Flow::order_of(body);
    // The callee might be given the address of a slot, and must then have a frame of its own.
    let mut lends_slot = false;
    for_each_escape(body, &sites, |root| lends_slot |= matches!(root, Root::Slot(_)));
    sites.retain(|&block| ends_in_own_call(body, context, block));
    if lends_slot || sites.is_empty() {
        return false;
    }
    let (entry, start) = (body.entry(), body.add_block());
    let emptied = body[start].clone();
    body[start] = replace(&mut body[entry], emptied);
    let mut arguments = body[start].parameters.clone();
    for argument in &mut arguments {
        *argument = body.duplicate(*argument);
    }
    body[entry].parameters.clone_from(&arguments);
    body[entry].terminator = Terminator::Jump(Edge { block: start, arguments });
    for block in sites.into_iter().map(|block| if block == entry { start } else { block }) {
        let call = body[block].operations.pop().expect("it ends in a call");
        let Op::Call { arguments, .. } = body[call].op.clone() else {
            unreachable!("it is a call")
        };
        body[block].terminator = Terminator::Jump(Edge { block: start, arguments });
    }
    true
}

fn ends_in_own_call(body: &Body, context: &Context, block: Block) -> bool {
    body[block].operations.last().is_some_and(|&call| {
        callee(body, call) == Some(context.function) && returns_at_once(body, block, call)
    })
}

fn returns_at_once(body: &Body, block: Block, call: Value) -> bool {
    let (result, returned) = match &body[block].terminator {
        Terminator::Return(returned) => (Some(call), returned),
        Terminator::Jump(edge) if body[edge.block].operations.is_empty() => {
            let Terminator::Return(returned) = &body[edge.block].terminator else { return false };
            let position = edge.arguments.iter().position(|&argument| argument == call);
            (position.map(|index| body[edge.block].parameters[index]), returned)
        }
        _ => return false,
    };
    returned.is_none() || *returned == result
}
