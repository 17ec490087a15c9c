------------------------------- MODULE KState -------------------------------
(* Dijkstra's K-state ring under the central daemon, from every configuration. *)
EXTENDS Naturals, FiniteSets

CONSTANTS N, K

\* Processes count from 1, so that TLC stores the ring as a tuple.
VARIABLE x

Init == x \in [1..N -> 0..(K - 1)]

Increment == x[1] = x[N] /\ x' = [x EXCEPT ![1] = (@ + 1) % K]
Copy(p) == x[p] # x[p - 1] /\ x' = [x EXCEPT ![p] = x[p - 1]]
Next == Increment \/ \E p \in 2..N : Copy(p)

\* Some process is always enabled, so this says only that the ring does not stutter for ever. It
\* is cheaper for TLC than WF_x(Next), which would evaluate ENABLED in every state.
Spec == Init /\ [][Next]_x /\ []<><<TRUE>>_x

Legitimate == Cardinality({p \in 2..N : x[p] # x[p - 1]}) = IF x[1] = x[N] THEN 0 ELSE 1

\* With every configuration initial this is the same as <>Legitimate, and it needs no tableau.
Converges == []<>Legitimate
=============================================================================
