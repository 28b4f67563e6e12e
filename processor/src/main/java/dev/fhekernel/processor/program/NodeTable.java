package dev.fhekernel.processor.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Nodes by their instructions. A kernel may have millions, and a hash table of them all would wait
 * for memory at each. So the first node to have another as its newest operand is kept beside that
 * one, where a chain of sums finds it at once. Only the rest are hashed.
 */
final class NodeTable {
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final List<Node> nodes = new ArrayList<>();

  /** By a node's id, that of its first user. It is 0 for none, as node 0 has no operand. */
  private int[] firstUsers = new int[64];

  /** Each is 0, or a hash above one more than an id. At most half are taken. */
  private long[] places = new long[64];

  private int hashed;

  int size() {
    return nodes.size();
  }

  /** Null if there is none. */
  Node find(Instruction instruction) {
    int newest = newestOperand(instruction);
    if (newest >= 0) {
      int user = firstUsers[newest];
      if (user == 0) {
        return null;
      }
      if (nodes.get(user).computes(instruction)) {
        return nodes.get(user);
      }
    }
    int hash = hashOf(instruction);
    for (int i = hash & (places.length - 1); places[i] != 0; i = (i + 1) & (places.length - 1)) {
      if (hashIn(places[i]) == hash && nodes.get((int) places[i] - 1).computes(instruction)) {
        return nodes.get((int) places[i] - 1);
      }
    }
    return null;
  }

  /** Takes a new node, whose id is the size, and the instruction that it computes. */
  void add(Node node, Instruction instruction) {
    nodes.add(node);
    if (nodes.size() > firstUsers.length) {
      firstUsers = Arrays.copyOf(firstUsers, 2 * firstUsers.length);
    }
    int newest = newestOperand(instruction);
    if (newest >= 0 && firstUsers[newest] == 0) {
      firstUsers[newest] = node.id();
      return;
    }
    if (2 * ++hashed > places.length) {
      long[] old = places;
      places = new long[2 * old.length];
      for (long place : old) {
        if (place != 0) {
          put(place);
        }
      }
    }
    put(((long) hashOf(instruction) << Integer.SIZE) | nodes.size());
  }

  private void put(long place) {
    int i = hashIn(place) & (places.length - 1);
    while (places[i] != 0) {
      i = (i + 1) & (places.length - 1);
    }
    places[i] = place;
  }

  /** Its id, or -1 if there is no operand. */
  private static int newestOperand(Instruction instruction) {
    int newest = -1;
    for (int i = 0; i < instruction.operands().size(); i++) {
      newest = Math.max(newest, instruction.operand(i).id());
    }
    return newest;
  }

  private static int hashIn(long place) {
    return (int) (place >>> Integer.SIZE);
  }

  private static int hashOf(Instruction instruction) {
    long hash = mixed(instruction.opcode().ordinal(), instruction.detail().hashCode());
    for (int i = 0; i < instruction.operands().size(); i++) {
      hash = mixed(hash, instruction.operand(i).id());
    }
    return (int) hash;
  }

  private static long mixed(long hash, int next) {
    return Long.rotateLeft((hash * MIXER + next) * MIXER, Integer.SIZE);
  }
}
