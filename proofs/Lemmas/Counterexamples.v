(** The counterexamples of docs/errata.md. The four numbers are ep_c, the period, the transient and the onset. *)

From Mpx Require Export Lemmas.Pumping Lemmas.Computation.

Definition example s q := describes s q /\ finite_vector s.

Local Ltac confirm := split; [compute_quantities|now apply finite_by_computation].

Local Open Scope Q_scope.

Definition negative_up :=
  from_rows [[Some 1; Some 0; None]; [None; None; Some 0]; [Some 0; None; Some 0]] [Some 0; Some 0; Some 0].
Lemma negative_up_example : example negative_up (measure negative_up 0 1 2 2).
Proof. confirm. Qed.

Definition critical_order := from_rows [[Some 1; Some 0]; [Some 0; Some 0]] [Some 0; Some 0].
Lemma critical_order_example : example critical_order (measure critical_order 0 1 1 1).
Proof. confirm. Qed.

Definition explorative :=
  from_rows [[Some 2; Some 0; None]; [None; Some 1; Some 0]; [Some 0; None; None]] [Some 0; Some 1; Some 0].
Lemma explorative_example : example explorative (measure explorative 0 1 5 5).
Proof. confirm. Qed.

Definition repetitive_ha :=
  from_rows [[Some 4; Some 0; None]; [None; Some 3; Some 0]; [Some 0; None; None]] [Some 0; Some 2; Some 0].
Lemma repetitive_ha_example : example repetitive_ha (measure repetitive_ha 0 1 10 10).
Proof. confirm. Qed.

(** One system refutes Corollaries 2 to 5. *)
Definition simple := from_rows [[Some 3; Some 0]; [Some 0; Some 2]] [Some 0; Some 2].
Lemma simple_example : example simple (measure simple 0 1 5 5).
Proof. confirm. Qed.

Lemma refute {s q} (claim : system -> quantities -> Prop) : example s q -> ~ claim s q -> ~ always claim.
Proof. intros [D F] H all. exact (H (all s q D F)). Qed.

Lemma refute_onset {s q} (B : quantities -> Q) (n : nat) : example s q -> B q <= n -> (n < onset q)%nat ->
  ~ always (fun s q => forall n : nat, B q <= n -> heaviest_are_critical s (rho q) n).
Proof. intros E L late. apply (refute _ E). intro H. pose proof (onset_at_most (proj1 E) n (H n L)). lia. Qed.

(** Refutes an inequality, with or without a condition, by evaluating it on an example. *)
Ltac refuted_by E := apply (refute _ E); vm_compute; let H := fresh in intro H; now apply H.

Definition loop := from_rows [[Some 0]] [Some 0].
Lemma loop_example : example loop (measure loop 0 1 0 0).
Proof. confirm. Qed.

(** On one node, let W be the loop once and C the loop twice. *)
Lemma no_shortening : ~ always (fun s q => forall C k i W j,
  walk (graph s) k C k -> C <> [] -> mean s C == rho q -> walk (graph s) i W j -> In k (nodes i W) ->
  (N q * N q <= length W)%nat -> shortens s q k (length C) i W j).
Proof.
  apply (refute _ loop_example). intro H. assert (E : graph loop (0, 0)%nat) by (repeat split; auto; easy).
  destruct (H [(0, 0); (0, 0)] 0 0 [(0, 0)] 0)%nat as ([|] & _ & _ & L & M & _); try easy; try (now left).
  simpl in L. lia.
Qed.
