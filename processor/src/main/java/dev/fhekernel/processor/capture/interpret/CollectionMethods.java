package dev.fhekernel.processor.capture.interpret;

import dev.fhekernel.processor.capture.graph.Logic;
import dev.fhekernel.processor.capture.graph.Scalar;
import dev.fhekernel.processor.capture.graph.Scalar.Known;
import dev.fhekernel.processor.capture.graph.Value;
import dev.fhekernel.processor.capture.interpret.Values.Dictionary;
import dev.fhekernel.processor.capture.interpret.Values.Listing;
import dev.fhekernel.processor.capture.interpret.Values.Pair;
import dev.fhekernel.runtime.internal.plan.Thrown;
import java.util.List;
import java.util.stream.IntStream;

/** One call that makes or reads an immutable list, set or map. */
final class CollectionMethods {
  private final Machine machine;
  private final Logic logic;
  private final Invocation call;

  CollectionMethods(Machine machine, Invocation call) {
    this.machine = machine;
    logic = machine.logic;
    this.call = call;
  }

  Value create() {
    List<Value> items =
        (call.method().isVarArgs() ? machine.heap.contents(call.argument(0)) : call.arguments())
            .stream().map(machine.failures::present).toList();
    return switch (call.title()) {
      case "List.of" -> new Listing(items, true);
      case "Set.of" -> new Listing(distinct(items), false);
      case "Map.entry" -> new Pair(items.get(0), items.get(1));
      case "Map.of" ->
          dictionary(
              IntStream.range(0, items.size() / 2)
                  .mapToObj(i -> new Pair(items.get(2 * i), items.get(2 * i + 1)))
                  .toList());
      case "Map.ofEntries" -> dictionary(items.stream().map(this::pair).toList());
      default -> throw call.unsupported();
    };
  }

  private Pair pair(Value entry) {
    if (entry instanceof Pair pair) {
      return pair;
    }
    throw call.unsupported();
  }

  private Value dictionary(List<Pair> entries) {
    return new Dictionary(
        distinct(entries.stream().map(Pair::key).toList()),
        entries.stream().map(Pair::value).toList());
  }

  private List<Value> distinct(List<Value> keys) {
    for (int i = 1; i < keys.size(); i++) {
      machine.failures.forbid(
          logic.any(hits(keys.subList(0, i), keys.get(i))),
          Thrown.ILLEGAL_ARGUMENT,
          "Use List.of, which takes duplicates.");
    }
    return keys;
  }

  Value on(Value receiver) {
    if (receiver instanceof Listing listing) {
      return onListing(listing);
    }
    if (receiver instanceof Dictionary dictionary) {
      return onDictionary(dictionary);
    }
    if (receiver instanceof Pair pair && call.name().matches("getKey|getValue")) {
      return call.name().equals("getKey") ? pair.key() : pair.value();
    }
    throw call.unsupported();
  }

  private Value onListing(Listing listing) {
    List<Value> items = listing.parts();
    return switch (call.name()) {
      case "size" -> Known.ofInt(items.size());
      case "isEmpty" -> Operators.constant(items.isEmpty());
      case "get" -> machine.selection.at(call.scalar(0), Heap.reachable(items, call.scalar(0)));
      case "contains" -> logic.any(hits(items));
      case "indexOf", "lastIndexOf" ->
          machine.selection.position(hits(items), call.name().equals("lastIndexOf"));
      case "stream" -> new StreamSources(machine).ofListing(listing);
      case "forEach" ->
          new StreamResults(machine, new StreamSources(machine).ofListing(listing), call).call();
      default -> throw call.unsupported();
    };
  }

  private Value onDictionary(Dictionary map) {
    List<Value> keys = map.keys();
    return switch (call.name()) {
      case "size", "isEmpty" -> onListing(new Listing(keys, false));
      case "containsKey" -> logic.any(hits(keys));
      case "containsValue" -> logic.any(hits(map.values()));
      case "get" -> lookUp(map, Values.NULL);
      case "getOrDefault" -> lookUp(map, call.argument(1));
      case "keySet" -> new Listing(keys, false);
      case "values" -> new Listing(map.values(), false);
      case "entrySet" ->
          new Listing(
              IntStream.range(0, keys.size())
                  .<Value>mapToObj(i -> new Pair(keys.get(i), map.values().get(i)))
                  .toList(),
              false);
      default -> throw call.unsupported();
    };
  }

  private Value lookUp(Dictionary map, Value otherwise) {
    List<Scalar> hits = hits(map.keys());
    if (hits.isEmpty()) {
      return otherwise;
    }
    Scalar found = machine.flow.narrow(logic.any(hits));
    // Ranges do not show that keys cover all the values of an enum or of a narrow secret.
    boolean isSure =
        !(found instanceof Known)
            && otherwise instanceof Values.Null
            && machine.flow.isImpossible(logic.not(found));
    Value value = machine.selection.first(hits, map.values());
    return isSure ? value : machine.selection.select(found, value, otherwise);
  }

  /**
   * For each item, whether it equals the first argument. Most of these collections throw on a null.
   */
  private List<Scalar> hits(List<Value> items) {
    if (Values.mayBeNull(call.argument(0))) {
      throw Failures.onNull();
    }
    return hits(items, call.argument(0));
  }

  private List<Scalar> hits(List<Value> items, Value wanted) {
    return items.stream().map(item -> machine.equality.equal(wanted, item)).toList();
  }
}
