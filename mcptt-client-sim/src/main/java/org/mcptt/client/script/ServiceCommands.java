package org.mcptt.client.script;

import static org.mcptt.client.script.Command.ANY;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.mcptt.client.Names;
import org.mcptt.client.script.Command.Action;
import org.mcptt.client.script.Command.Arguments;
import org.mcptt.client.service.CallBack;
import org.mcptt.client.service.Forwarding;
import org.mcptt.input.Durations;

/** Defines and parses the commands for emergency calls, aliases, transfer and the other services. */
final class ServiceCommands {
    private static final String FORWARDING = "forwarding [CASE] TARGET|off [DURATION]";

    static final List<Command> ALL = List.of(
            new Command(
                    "emergency [alert|cancel]",
                    0,
                    1,
                    "make the call an emergency, or cancel that",
                    ServiceCommands::emergency),
            new Command(
                    "alias activate|deactivate|take-over ALIAS",
                    1,
                    2,
                    "change your aliases; alias status lists them",
                    ServiceCommands::alias),
            new Command(
                    "transfer [TARGET]",
                    0,
                    1,
                    "hand the call on; alone, to the one consulted",
                    ServiceCommands::transfer),
            new Command(
                    "consult TARGET [OPTION...]",
                    1,
                    ANY,
                    "hold the call, and announce its transfer",
                    ServiceCommands::consult),
            new Command("forward TARGET", 1, 1, "forward the ringing call", ServiceCommands::forward),
            new Command(FORWARDING, 1, 3, "CASE: always, not-reachable or no-answer", ServiceCommands::forwarding),
            new Command(
                    "call-back request|cancel ID [URGENCY]",
                    1,
                    3,
                    "ask for a call; call-back return makes it",
                    ServiceCommands::callBack),
            new Command(
                    "remote-call ID [CALLEE] [unnotified]",
                    1,
                    3,
                    "make ID's handset call you, or CALLEE",
                    ServiceCommands::remoteCall),
            new Command("session start|end", 1, 1, "keep a pre-established session", ServiceCommands::session));

    private ServiceCommands() {}

    private static Action emergency(Arguments arguments) {
        String word = arguments.text().isEmpty() ? "" : Words.among("option", arguments.text(), "alert", "cancel");
        return word.equals("cancel")
                ? (client, out) -> client.cancelEmergency()
                : (client, out) -> client.emergency(word.equals("alert"));
    }

    private static Action alias(Arguments arguments) {
        String verb = Words.among("action", arguments.word(0), "activate", "deactivate", "take-over", "status");
        if (verb.equals("status")) {
            arguments.require(1, 1, "alias status");
            return (client, out) -> client.aliasStatus();
        }
        arguments.require(2, 2, "alias " + verb + " ALIAS");
        String alias = arguments.word(1);
        var unused = Names.ANY.alias(alias);
        return switch (verb) {
            case "activate" -> (client, out) -> client.activateAlias(alias);
            case "deactivate" -> (client, out) -> client.deactivateAlias(alias);
            default -> (client, out) -> client.takeOverAlias(alias);
        };
    }

    private static Action transfer(Arguments arguments) {
        if (arguments.text().isEmpty()) {
            return (client, out) -> client.completeTransfer();
        }
        String target = target(arguments.text());
        return (client, out) -> client.transfer(target);
    }

    private static Action consult(Arguments arguments) {
        CallArguments parsed = CallArguments.read(arguments.text());
        String target = target(parsed.callees());
        if (parsed.alias() != null) {
            throw new IllegalArgumentException("a consultation is made under your own name: leave out as");
        }
        return (client, out) -> client.consult(target, parsed.optionArray());
    }

    private static Action forward(Arguments arguments) {
        String target = target(arguments.text());
        return (client, out) -> client.forward(target);
    }

    private static Action forwarding(Arguments arguments) {
        if (arguments.text().equalsIgnoreCase("off")) {
            return (client, out) -> client.clearForwarding(null);
        }
        Forwarding.When when = Words.choice("case", arguments.word(0), Forwarding.When.class);
        boolean off = arguments.word(1).equalsIgnoreCase("off");
        boolean timed = when == Forwarding.When.NO_ANSWER && !off;
        arguments.require(
                2, timed ? 3 : 2, "forwarding " + arguments.word(0) + (timed ? " TARGET [DURATION]" : " TARGET|off"));
        if (off) {
            return (client, out) -> client.clearForwarding(when);
        }
        String target = target(arguments.word(1));
        Duration after = arguments.word(2).isEmpty() ? null : Durations.parse(arguments.word(2));
        return (client, out) -> client.setForwarding(when, target, after);
    }

    private static Action callBack(Arguments arguments) {
        String verb = Words.among("action", arguments.word(0), "request", "cancel", "return");
        if (verb.equals("return")) {
            arguments.require(1, 1, "call-back return");
            return (client, out) -> client.returnCallBack();
        }
        if (verb.equals("cancel")) {
            arguments.require(2, 2, "call-back cancel ID");
            String user = user(arguments.word(1));
            return (client, out) -> client.cancelCallBack(user);
        }
        arguments.require(2, 3, "call-back request ID [low|normal|high]");
        String user = user(arguments.word(1));
        CallBack.Urgency urgency = arguments.word(2).isEmpty()
                ? CallBack.Urgency.NORMAL
                : Words.choice("urgency", arguments.word(2), CallBack.Urgency.class);
        return (client, out) -> client.requestCallBack(user, urgency);
    }

    private static Action remoteCall(Arguments arguments) {
        int count = arguments.words().size();
        boolean quiet = count > 1 && arguments.word(count - 1).equalsIgnoreCase("unnotified");
        if (count == 3) {
            Words.require("option", arguments.word(2), "unnotified");
        }
        String user = user(arguments.word(0));
        Optional<String> callee = count > (quiet ? 2 : 1) ? Optional.of(user(arguments.word(1))) : Optional.empty();
        return (client, out) -> client.remoteCall(user, callee.orElse(client.id()), !quiet);
    }

    private static Action session(Arguments arguments) {
        return Words.among("action", arguments.text(), "start", "end").equals("start")
                ? (client, out) -> client.startSession()
                : (client, out) -> client.endSession();
    }

    private static String target(String typed) {
        var unused = Names.ANY.target(typed);
        return typed;
    }

    private static String user(String typed) {
        var unused = Names.ANY.user(typed);
        return typed;
    }
}
