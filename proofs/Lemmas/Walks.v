(** Joining, splitting and weighing walks, and cutting their cycles out. *)

From Mpx Require Export Lemmas.Basics.

Section Graph.
  Context {G : edge -> Prop}.

  Lemma walk_app {i U k V j} : walk G i U k -> walk G k V j -> walk G i (U ++ V) j.
  Proof. revert i. induction U; simpl; intros i; [now intros ->|intuition]. Qed.

  Lemma walk_app_inv {i U V j} : walk G i (U ++ V) j -> exists k, walk G i U k /\ walk G k V j.
  Proof.
    revert i. induction U as [|e U IH]; simpl; [eauto|].
    intros i (? & ? & (k & ? & ?)%IH). eauto 6.
  Qed.

  Lemma walk_one {e} : G e -> walk G (fst e) [e] (snd e).
  Proof. now simpl. Qed.

  Lemma walk_edges {i W j} : walk G i W j -> forall e, In e W -> G e.
  Proof. revert i. induction W; simpl; [easy|]. intros i (? & ? & ?) e [<-|]; eauto. Qed.

  Lemma walk_in (H : edge -> Prop) {i W j} : walk G i W j -> (forall e, In e W -> H e) -> walk H i W j.
  Proof. revert i. induction W; simpl; intuition. Qed.

  Lemma nodes_from_tails {i W j} : walk G i W j -> nodes i W = map fst W ++ [j].
  Proof.
    revert i. induction W as [|e W IH]; simpl; intro i; [now intros ->|].
    intros (<- & _ & <-%IH). reflexivity.
  Qed.

  Lemma end_in_nodes {i W j} : walk G i W j -> In j (nodes i W).
  Proof. intros ->%nodes_from_tails. apply in_elt. Qed.

  Lemma end_in_heads {i W j} : walk G i W j -> W <> [] -> In j (map snd W).
  Proof. destruct W; [easy|]. intros (_ & _ & H) _. exact (end_in_nodes H). Qed.

  Lemma nodes_app i U V : nodes i (U ++ V) = nodes i U ++ map snd V.
  Proof. unfold nodes. now rewrite map_app. Qed.

  Lemma joint_in_nodes {i U k} V : walk G i U k -> In k (nodes i (U ++ V)).
  Proof. intro H. rewrite nodes_app. apply in_or_app. left. exact (end_in_nodes H). Qed.

  Lemma walk_split {i W j k} : walk G i W j -> In k (nodes i W) ->
    exists U V, W = U ++ V /\ walk G i U k /\ walk G k V j.
  Proof.
    revert i. induction W as [|e W IH]; intros i H [<-|K]; try (now eexists [], _; split; [reflexivity|]).
    destruct H as (? & ? & H). destruct (IH _ H K) as (U & V & -> & ? & ?). now exists (e :: U), V.
  Qed.

  (** A walk that is no path ends with a cycle and then a path. *)
  Lemma last_cycle {i W j} : walk G i W j ->
    NoDup (nodes i W) \/ exists U C P k, W = U ++ C ++ P /\
      walk G i U k /\ walk G k C k /\ walk G k P j /\ cycle G C /\ NoDup (nodes k P).
  Proof.
    revert i. induction W as [|e W IH]; intros i H; [left; repeat constructor; easy|].
    destruct H as (E & He & H). destruct (IH _ H) as [D|(U & C & P & k & -> & ? & ?)].
    2: { right. now exists (e :: U), C, P, k. }
    destruct (in_dec Nat.eq_dec i (nodes (snd e) W)) as [I|I]; [right|left; now constructor].
    destruct (walk_split H I) as (U & V & -> & HU & HV). exists [], (e :: U), V, i.
    repeat split; auto.
    - exists i. repeat split; [auto..|easy|no_repeats].
    - rewrite nodes_app, (nodes_from_tails HU) in D. no_repeats.
  Qed.

  Lemma cycle_length {C} : cycle G C -> 0 < length C.
  Proof. intros (_ & _ & ? & _). now apply length_pos. Qed.

  Lemma cycle_in (H : edge -> Prop) {C} : cycle G C -> (forall e, In e C -> H e) -> cycle H C.
  Proof. intros (k & W & ?) ?. exists k. eauto using walk_in. Qed.

  Lemma cycle_edges {C} : cycle G C -> forall e, In e C -> G e.
  Proof. intros (k & W & _). exact (walk_edges W). Qed.

  Lemma cycle_node {C} : cycle G C -> exists k, In k (map snd C).
  Proof. intros (k & W & ? & _). eauto using end_in_heads. Qed.

  Lemma cycle_rotate {C k} : cycle G C -> In k (map snd C) ->
    exists D, walk G k D k /\ cycle G D /\ Permutation C D.
  Proof.
    intros (i & H & E & D) K. destruct (walk_split H (or_intror K)) as (U & V & -> & HU & HV).
    pose proof (walk_app HV HU). exists (V ++ U). repeat split; auto using Permutation_app_comm.
    exists k. repeat split; [auto| |no_repeats]. now intros [-> ->]%app_eq_nil.
  Qed.

  Lemma closed_path_empty {i P} : walk G i P i -> NoDup (nodes i P) -> P = [].
  Proof. destruct P; auto. intros H [D _]%NoDup_cons_iff. destruct D. now apply (end_in_heads H). Qed.

  Lemma closed_zero k : closed_walk_of_length G k 0.
  Proof. now exists []. Qed.

  Lemma closed_add {k m n} :
    closed_walk_of_length G k m -> closed_walk_of_length G k n -> closed_walk_of_length G k (m + n).
  Proof. intros (U & ? & <-) (V & ? & <-). exists (U ++ V). eauto using walk_app, app_length. Qed.

  Lemma closed_mul {k n} t : closed_walk_of_length G k n -> closed_walk_of_length G k (t * n).
  Proof. intro. induction t; simpl; auto using closed_zero, closed_add. Qed.
End Graph.

Notation nw := normalised_weight.

Section Weights.
  Variable s : system.

  Lemma nw_nil r : nw s r [] == 0.
  Proof. unfold nw. simpl. change (of_nat 0) with 0%Q. lra. Qed.

  Lemma nw_cons r e W : nw s r (e :: W) == w s e - r + nw s r W.
  Proof. unfold nw. simpl. rewrite of_nat_S. lra. Qed.

  Lemma nw_app r U V : nw s r (U ++ V) == nw s r U + nw s r V.
  Proof. induction U; simpl; rewrite ?nw_nil, ?nw_cons; lra. Qed.

  Lemma nw_permutation r U V : Permutation U V -> nw s r U == nw s r V.
  Proof. induction 1; rewrite ?nw_cons; lra. Qed.

  Lemma nw_light r W : (forall e, In e W -> w s e <= r)%Q -> (nw s r W <= 0)%Q.
  Proof.
    rewrite <- Forall_forall. induction 1; rewrite ?nw_nil, ?nw_cons; lra.
  Qed.

  Lemma nw_heavy r W : (forall e, In e W -> r <= w s e)%Q -> (0 <= nw s r W)%Q.
  Proof.
    rewrite <- Forall_forall. induction 1; rewrite ?nw_nil, ?nw_cons; lra.
  Qed.

  Definition same_sign r C := (mean s C <= r <-> nw s r C <= 0)%Q /\ (r <= mean s C <-> 0 <= nw s r C)%Q.

  Lemma nw_mean_nonempty r {C} : C <> [] -> same_sign r C.
  Proof.
    unfold same_sign. intros L%length_pos. to_Q L.
    assert (E : nw s r C == (mean s C - r) * length C) by (unfold nw, mean; field; lra).
    rewrite E. repeat split; nra.
  Qed.

  Lemma nw_mean r {G C} : cycle G C -> same_sign r C.
  Proof. intros (_ & _ & ? & _). now apply nw_mean_nonempty. Qed.

  Lemma graph_nodes {i W j} : walk (graph s) i W j -> i < size s -> forall k, In k (nodes i W) -> k < size s.
  Proof. intros H I k [<-|(e & <- & E)%in_map_iff]; auto. apply (walk_edges H e E). Qed.

  Lemma graph_start {i W j k} : walk (graph s) i W j -> In k (nodes i W) -> k < size s -> i < size s.
  Proof. destruct W; [now intros _ [->|[]]|]. now intros (<- & [] & _). Qed.

  Lemma cycle_nodes {C k} : cycle (graph s) C -> In k (map snd C) -> k < size s.
  Proof. intros H (e & <- & E)%in_map_iff. apply (cycle_edges H e E). Qed.

  Lemma cycle_at_most_size {C} : cycle (graph s) C -> length C <= size s.
  Proof.
    intro H. rewrite <- (map_length snd). apply NoDup_below; [now destruct H|].
    intro. now apply cycle_nodes.
  Qed.
End Weights.

(** Cutting out all cycles leaves a path, and loses no weight unless a cycle has positive weight. *)
Lemma simple_part {G i W j} : walk G i W j ->
  exists P, walk G i P j /\ NoDup (nodes i P) /\
    forall s r, (forall C, cycle G C -> mean s C <= r)%Q -> (nw s r W <= nw s r P)%Q.
Proof.
  induction W as [W IH] using length_ind. intro H.
  destruct (last_cycle H) as [D|(U & C & V & k & -> & HU & _ & HV & HC & _)].
  { exists W. repeat split; auto. intros. lra. }
  destruct (IH (U ++ V)) as (P & ? & ? & L); [|eauto using walk_app|].
  { apply cycle_length in HC. rewrite !app_length. lia. }
  exists P. repeat split; auto. intros s r M. specialize (L s r M).
  pose proof (proj1 (proj1 (nw_mean s r HC)) (M C HC)). rewrite !nw_app in *. lra.
Qed.

Lemma closed_not_positive {G s r k W} :
  (forall C, cycle G C -> mean s C <= r)%Q -> walk G k W k -> (nw s r W <= 0)%Q.
Proof.
  intros M (P & HP & D & L)%simple_part. rewrite (closed_path_empty HP D) in L.
  rewrite <- (nw_nil s r). auto.
Qed.
