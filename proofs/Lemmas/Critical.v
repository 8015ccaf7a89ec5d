(** The critical graph and the graph of the free nodes, and how to compute them. *)

From Mpx Require Export Lemmas.Enumeration.

Section Critical.
  Variables (s : system) (r : Q).
  Notation G := (graph s).
  Notation Gc := (critical_graph s r).

  Lemma critical_edge e : Gc e -> G e.
  Proof. intros (C & [H _] & E). exact (cycle_edges H e E). Qed.

  Lemma critical_walk {i W j} : walk Gc i W j -> walk G i W j.
  Proof. intro H. apply (walk_in _ H). intros e E. apply critical_edge, (walk_edges H e E). Qed.

  Lemma critical_node {k} : critical s r k -> k < size s.
  Proof. intros (C & [H _] & K). exact (cycle_nodes s H K). Qed.

  Lemma critical_weight {C} : critical_cycle s r C -> nw s r C == 0.
  Proof. intros [H ?]. destruct (nw_mean s r H). lra. Qed.

  Lemma critical_cycle_inside {C} : critical_cycle s r C -> cycle Gc C.
  Proof. intro H. apply (cycle_in _ (proj1 H)). now exists C. Qed.

  Lemma critical_cycle_at {k} : critical s r k ->
    exists C, critical_cycle s r C /\ walk Gc k C k /\ In k (map snd C).
  Proof.
    intros (C & [H M] & K). destruct (cycle_rotate H K) as (D & W & HD & P).
    assert (E : critical_cycle s r D).
    { split; auto. pose proof (critical_weight (conj H M)) as Z. rewrite (nw_permutation s r _ _ P) in Z.
      destruct (nw_mean s r HD). lra. }
    exists D. split; auto. split; [|now rewrite <- P]. apply (walk_in _ W). now exists D.
  Qed.

  (** The rest of a critical cycle undoes each critical edge. *)
  Lemma critical_way_back {i W j} : walk Gc i W j -> exists V, walk G j V i /\ nw s r W + nw s r V == 0.
  Proof.
    revert i. induction W as [|e W IH]; intro i.
    { intros ->. exists []. split; [easy|]. rewrite nw_nil. lra. }
    intros (<- & (C & H & (U1 & U2 & ->)%in_split) & (V & HV & Z)%IH).
    pose proof (critical_weight H) as ZC. destruct H as [(k & (m & H1 & <- & _ & H2)%walk_app_inv & _) _].
    exists (V ++ U2 ++ U1). split; [exact (walk_app HV (walk_app H2 H1))|].
    rewrite !nw_app, nw_cons in *. lra.
  Qed.

  (** The cyclicity at a critical node divides the length of a critical cycle through it. *)
  Lemma cyclicity_divides {k c C} : cyclicity Gc k c -> critical_cycle s r C -> In k (map snd C) ->
    Nat.divide c (length C).
  Proof.
    intros H HC K. apply (proj1 (H c) (Nat.divide_refl c)). exists C.
    repeat split; [now apply critical_cycle_inside|]. exists k. repeat split; auto; now exists [].
  Qed.

  Definition is_edge (e : edge) :=
    if A s (fst e) (snd e) then (fst e <? size s) && (snd e <? size s) else false.
  Definition critical_cycles := filter (fun C => Qeq_bool (mean s C) r) (cycles (size s) is_edge).
  Definition is_critical :=
    let all := critical_cycles in tabulate (size s) (fun i => existsb (fun C => mem i (map snd C)) all).
  Definition is_critical_edge :=
    let all := critical_cycles in
    let has i j := existsb (existsb (fun e => (fst e =? i) && (snd e =? j))) all in
    let table := tabulate (size s) (fun i => tabulate (size s) (has i)) in
    fun e : edge => table (fst e) (snd e).
  Definition is_free_edge :=
    let marked := is_critical in fun e => is_edge e && negb (marked (fst e)) && negb (marked (snd e)).

  Lemma finite_system : finite_graph (size s) is_edge G.
  Proof.
    split; [|now intros e (? & ? & _)]. intro e. unfold is_edge, graph.
    destruct A; rewrite ?andb_true_iff, ?Nat.ltb_lt; intuition easy.
  Qed.

  Lemma lists_critical_cycles : lists critical_cycles (critical_cycle s r).
  Proof. apply (lists_filter (lists_cycles _ _ finite_system)). intro. apply Qeq_bool_iff. Qed.

  Lemma is_critical_spec i : is_critical i = true <-> critical s r i.
  Proof.
    unfold is_critical. rewrite tabulate_spec, (lists_existsb _ lists_critical_cycles). now setoid_rewrite mem_spec.
  Qed.

  Lemma is_free_spec i : negb (is_critical i) = true <-> ~ critical s r i.
  Proof. now rewrite negb_true_iff, <- is_critical_spec, not_true_iff_false. Qed.

  Lemma critical_or_not i : critical s r i \/ ~ critical s r i.
  Proof. exact (decided _ _ (is_critical_spec i)). Qed.

  Lemma finite_critical : finite_graph (size s) is_critical_edge Gc.
  Proof.
    split; [|now intros e (? & ? & _)%critical_edge]. intros [i j]. unfold is_critical_edge.
    rewrite !tabulate_spec, (lists_existsb _ lists_critical_cycles). setoid_rewrite existsb_exists.
    setoid_rewrite andb_true_iff. setoid_rewrite Nat.eqb_eq. simpl. split.
    - intros (C & ? & [] & ? & <- & <-). now exists C.
    - intros (C & ? & ?). exists C. split; auto. now exists (i, j).
  Qed.

  Lemma finite_free : finite_graph (size s) is_free_edge (free_graph s r).
  Proof.
    split; [|now intros e ((? & ? & _) & _)]. intro e. unfold is_free_edge, free_graph, free.
    rewrite !andb_true_iff, !is_free_spec, (proj1 finite_system e). unfold graph. tauto.
  Qed.

  Definition critical_nodes := filter is_critical (seq 0 (size s)).

  Lemma lists_critical_nodes : lists critical_nodes (critical s r).
  Proof.
    intro k. unfold critical_nodes. rewrite filter_In, in_range, is_critical_spec.
    split; [easy|auto using critical_node].
  Qed.

  Definition critical_cyclicity :=
    let lengths_at := component_lengths (size s) is_critical_edge in fun k => list_gcd (lengths_at k).

  Lemma critical_cyclicity_spec k c : cyclicity Gc k c <-> critical_cyclicity k = c.
  Proof.
    assert (H : cyclicity Gc k (critical_cyclicity k)) by apply list_gcd_spec, lists_component_lengths, finite_critical.
    split; [|now intros <-]. intro C.
    apply Nat.divide_antisym; [apply C, H|apply H, C]; apply Nat.divide_refl.
  Qed.

  (** A walk that passes no critical node is a walk of the free graph. *)
  Lemma free_walk {i W j} : walk G i W j -> Exists (critical s r) (nodes i W) \/
    ~ critical s r i /\ walk (free_graph s r) i W j.
  Proof.
    revert i. induction W as [|e W IH]; intro i; (destruct (critical_or_not i); [now left; left|]); [auto|].
    intros (<- & E & [|[]]%IH); [now left; right|]. right. repeat split; auto; apply E.
  Qed.

  Lemma free_walk_in_graph {i W j} : walk (free_graph s r) i W j -> walk G i W j.
  Proof. intro H. apply (walk_in _ H). intros e E. apply (walk_edges H e E). Qed.

  Lemma free_nodes {i W j} : walk (free_graph s r) i W j -> free s r i -> forall k, In k (nodes i W) -> free s r k.
  Proof. intros H I k [<-|(e & <- & E)%in_map_iff]; auto. apply (walk_edges H e E). Qed.

  Hypothesis means : forall C, cycle G C -> (mean s C <= r)%Q.

  Lemma critical_closed_walk {k W} : walk Gc k W k -> nw s r W == 0.
  Proof.
    intro H. destruct (critical_way_back H) as (V & HV & ?).
    pose proof (closed_not_positive means HV). pose proof (closed_not_positive means (critical_walk H)). lra.
  Qed.
End Critical.
