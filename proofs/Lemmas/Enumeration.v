(** Listing the paths, cycles and reachable nodes of a finite graph, and taking extrema of lists. *)

From Mpx Require Export Lemmas.Walks.

Definition lists {T} (l : list T) (P : T -> Prop) := forall t, In t l <-> P t.
Definition decides {T} (f : T -> bool) (P : T -> Prop) := forall t, f t = true <-> P t.

Lemma lists_filter {T} {l : list T} {P f R} : lists l P -> decides f R -> lists (filter f l) (fun t => P t /\ R t).
Proof. intros L F t. now rewrite filter_In, (L t), (F t). Qed.

Lemma lists_existsb {T} {l : list T} {P} f : lists l P -> existsb f l = true <-> exists t, P t /\ f t = true.
Proof. unfold lists. intro L. rewrite existsb_exists. now setoid_rewrite L. Qed.

(** [f] itself, with its values below [n] computed once. *)
Definition tabulate {T} n (f : nat -> T) :=
  let table := map f (seq 0 n) in fun i => match nth_error table i with Some a => a | None => f i end.

Lemma tabulate_spec {T} n (f : nat -> T) i : tabulate n f i = f i.
Proof.
  unfold tabulate. rewrite nth_error_map. destruct nth_error as [j|] eqn:E; simpl; auto.
  assert (L : i < length (seq 0 n)) by (apply nth_error_Some; congruence). rewrite seq_length in L.
  apply nth_error_nth with (d := 0) in E. rewrite seq_nth in E; auto.
Qed.

(** For a long list of small numbers this is far quicker than [nodup]. *)
Definition distinct l := filter (fun n => mem n l) (seq 0 (S (list_max l))).

Lemma in_distinct l n : In n (distinct l) <-> In n l.
Proof.
  unfold distinct. rewrite filter_In, mem_spec, in_range, Nat.lt_succ_r. split; [easy|]. split; auto.
  revert n H. apply Forall_forall, list_max_le. auto.
Qed.

Definition distinct_lengths (l : list (list edge)) := distinct (map (@length edge) l).

Lemma lists_lengths {l P} : lists l P -> lists (distinct_lengths l) (lengths P).
Proof.
  intros L n. unfold distinct_lengths. rewrite in_distinct, in_map_iff.
  split; intros (W & ? & ?); exists W; split; auto; now apply L.
Qed.

Lemma list_max_greatest {l P} : lists l P -> (exists n, P n) -> greatest P (list_max l).
Proof.
  intros L (n & H%L). split.
  - apply L. assert (l = [] \/ In (list_max l) l) as [->|]; [|easy..].
    clear. induction l as [|a l [->|]]; simpl; auto; right; [lia|].
    destruct (Nat.max_dec a (list_max l)) as [->| ->]; auto.
  - intros m ?%L. revert m H0. apply Forall_forall, list_max_le. auto.
Qed.

Definition list_gcd := fold_right Nat.gcd 0.
Definition list_lcm := fold_right Nat.lcm 1.

Lemma lists_Forall {T} {l : list T} {P} (R : T -> Prop) :
  lists l P -> (forall t, P t -> R t) <-> Forall R l.
Proof. unfold lists. intro L. rewrite Forall_forall. now setoid_rewrite L. Qed.

Lemma list_gcd_spec {l P} : lists l P -> is_gcd P (list_gcd l).
Proof.
  intros L d. rewrite (lists_Forall (Nat.divide d) L). clear.
  induction l; simpl; [split; auto using Nat.divide_0_r|now rewrite Nat.gcd_divide_iff, Forall_cons_iff, IHl].
Qed.

Lemma list_lcm_spec {l P} : lists l P -> is_lcm P (list_lcm l).
Proof.
  intros L m. rewrite (lists_Forall (fun n => Nat.divide n m) L). clear.
  induction l; simpl; [split; auto using Nat.divide_1_l|now rewrite Nat.lcm_divide_iff, Forall_cons_iff, IHl].
Qed.

Definition largest {T} (f : T -> option Q) l := fold_right oplus None (map f l).

Lemma largest_spec {T} (f : T -> option Q) l :
  match largest f l with
  | Some m => (exists t a, In t l /\ f t = Some a /\ a == m) /\ forall t a, In t l -> f t = Some a -> (a <= m)%Q
  | None => forall t, In t l -> f t = None
  end.
Proof.
  induction l as [|t l IH]; [easy|]. change (largest f (t :: l)) with (oplus (f t) (largest f l)).
  destruct (f t) as [a|] eqn:E, (largest f l) as [m|]; simpl.
  - destruct IH as [(u & b & ? & ? & ?) U]. pose proof (Q.max_spec a m) as M. split.
    + destruct M; [exists u, b|exists t, a]; repeat split; auto; lra.
    + intros z c [<-|Z] F; [replace c with a by congruence|specialize (U z c Z F)]; lra.
  - split; [exists t, a; repeat split; auto|].
    intros z c [<-|Z%IH] F; [replace c with a by congruence; lra|congruence].
  - destruct IH as [(u & b & ? & ? & ?) U]. split; [eauto 6|]. intros z c [<-|]; [congruence|eauto].
  - intros z [<-|]; auto.
Qed.

(** The supremum of [f] on a list, in lowest terms. *)
Definition list_sup {T} (f : T -> Q) l := option_map Qred (largest (fun t => Some (f t)) l).

Lemma list_sup_spec {T} (f : T -> Q) {l P} : lists l P -> supremum P f (list_sup f l).
Proof.
  intro L. unfold list_sup. pose proof (largest_spec (fun t => Some (f t)) l) as H.
  destruct largest as [m|]; simpl; [|now intros t ?%L%H].
  destruct H as [(t & a & ?%L & [= <-] & ?) U]. split; [exists t|intros u ?%L]; rewrite Qred_correct; eauto.
Qed.

Lemma list_sup_maximum {T} (f : T -> Q) {l P} : lists l P -> (exists t, P t) -> maximum P f (value (list_sup f l)).
Proof. intros H%(list_sup_spec f) (t & ?). destruct list_sup; [auto|now destruct (H t)]. Qed.

Definition pairs n := list_prod (seq 0 n) (seq 0 n).

Lemma in_pairs n e : In e (pairs n) <-> fst e < n /\ snd e < n.
Proof. destruct e. unfold pairs. now rewrite in_prod_iff, !in_range. Qed.

(** [g] decides the graph [G], whose nodes are below [n]. *)
Definition finite_graph n g (G : edge -> Prop) := decides g G /\ forall e, G e -> fst e < n /\ snd e < n.

Section Enumeration.
  Variables (n : nat) (g : edge -> bool).

  Definition edges := filter g (pairs n).

  Fixpoint extensions fuel seen i : list (list edge) :=
    [] :: match fuel with
          | 0 => []
          | S rest => flat_map (fun j => map (cons (i, j)) (extensions rest (i :: seen) j))
                        (filter (fun j => if g (i, j) then negb (mem j (i :: seen)) else false) (seq 0 n))
          end.
  Definition paths_from := extensions n [].
  Definition paths := flat_map paths_from (seq 0 n).

  Fixpoint end_node i (W : list edge) := match W with [] => i | e :: rest => end_node (snd e) rest end.

  (** Each cycle is an edge and a path back. *)
  Definition cycles := flat_map (fun j =>
    flat_map (fun P => let e := (end_node j P, j) in if g e then [e :: P] else []) (paths_from j)) (seq 0 n).

  Definition reachable := tabulate n (fun i => distinct (map (end_node i) (paths_from i))).

  (** Whether a walk of length [m] leads from a node to [k]. *)
  Definition leads_to k :=
    let successors := tabulate n (fun i => filter (fun j => g (i, j)) (seq 0 n)) in
    fix in_steps m : nat -> bool :=
      match m with
      | 0 => fun i => i =? k
      | S rest => let next := in_steps rest in tabulate n (fun i => existsb next (successors i))
      end.

  Definition component_lengths :=
    let all := cycles in let from := reachable in
    fun i => let component := filter (fun j => mem i (from j)) (from i) in
             distinct_lengths (filter (fun C => existsb (fun j => mem j component) (map snd C)) all).

  Context {G : edge -> Prop}.
  Hypothesis finite : finite_graph n g G.
  Let is_edge := proj1 finite.
  Let bounded := proj2 finite.

  Lemma lists_edges : lists edges G.
  Proof. intro e. unfold edges. rewrite filter_In, in_pairs, (is_edge e). split; [easy|auto]. Qed.

  Lemma walk_end_node {i W j} : walk G i W j -> end_node i W = j.
  Proof. revert i. induction W; simpl; intuition. Qed.

  Lemma in_extensions fuel : forall seen i P, NoDup (i :: seen) ->
    In P (extensions fuel seen i) <-> length P <= fuel /\ walk G i P (end_node i P) /\ NoDup (nodes i P ++ seen).
  Proof.
    induction fuel as [|fuel IH]; intros seen i [|[a j] P] D; cbn [extensions];
      try (now simpl; intuition (easy || lia)).
    cbn [In]. rewrite in_flat_map. split.
    - intros [|(k & [_ K]%filter_In & (? & [= <- <- ->] & H)%in_map_iff)]; [easy|].
      destruct (g (i, k)) eqn:E; [|easy]. apply is_edge in E. apply not_mem_spec in K.
      apply IH in H as (? & ? & ?); [|now constructor]. repeat split; [simpl; lia|auto..|no_repeats].
    - intros (L & (E & H & W) & R). simpl in E, L. subst a. right. exists j.
      assert (K : NoDup (j :: i :: seen)) by (clear D; no_repeats). split.
      + apply filter_In. rewrite in_range, (proj2 (is_edge _) H), not_mem_spec.
        split; [apply (bounded _ H)|now inversion K].
      + apply in_map, IH; auto. repeat split; [lia|auto|clear D K; no_repeats].
  Qed.

  Lemma lists_paths_from i : lists (paths_from i) (fun P => walk G i P (end_node i P) /\ NoDup (nodes i P)).
  Proof.
    intro P. unfold paths_from. rewrite in_extensions, app_nil_r by (repeat constructor; easy).
    split; [easy|]. intros [H D]. repeat split; auto.
    rewrite <- (map_length snd). apply NoDup_below; [now inversion D|].
    intros z (e & <- & E)%in_map_iff. apply bounded, (walk_edges H e E).
  Qed.

  Lemma lists_paths : 0 < n -> lists paths (path G).
  Proof.
    intros L P. unfold paths. rewrite in_flat_map. split.
    - intros (i & _ & H%lists_paths_from). now exists i, (end_node i P).
    - intros (i & j & H & D). destruct P as [|e P].
      { exists 0. rewrite in_range. split; auto. apply lists_paths_from. repeat constructor. easy. }
      exists i. split; [|apply lists_paths_from; now rewrite (walk_end_node H)].
      destruct H as (<- & E & _). now apply in_range, bounded.
  Qed.

  Lemma lists_cycles : lists cycles (cycle G).
  Proof.
    intro C. unfold cycles. rewrite in_flat_map. setoid_rewrite in_flat_map. split.
    - intros (j & _ & P & [H D]%lists_paths_from & I). destruct g eqn:E; [|easy].
      destruct I as [<-|[]]. apply is_edge in E. now exists (end_node j P).
    - intros (k & H & ? & D). destruct C as [|[a j] P]; [easy|]. destruct H as (<- & E & H). simpl in H.
      exists j. split; [apply in_range, (bounded _ E)|]. exists P.
      rewrite (lists_paths_from j P), (walk_end_node H), (proj2 (is_edge _) E). simpl. auto.
  Qed.

  Lemma lists_reachable i : lists (reachable i) (reaches G i).
  Proof.
    intro j. unfold reachable. rewrite tabulate_spec, in_distinct, in_map_iff. split.
    - intros (P & <- & [H _]%lists_paths_from). now exists P.
    - intros (W & (P & H & D & _)%simple_part). exists P. now rewrite (lists_paths_from i P), (walk_end_node H).
  Qed.

  Lemma leads_to_spec k m : forall i, leads_to k m i = true <-> exists W, walk G i W k /\ length W = m.
  Proof.
    induction m as [|m IH]; intro i; cbn [leads_to].
    - rewrite Nat.eqb_eq. split; [now exists []|now intros ([|] & ? & ?)].
    - rewrite !tabulate_spec, existsb_exists. setoid_rewrite filter_In. split.
      + intros (j & [_ E%is_edge] & (W & ? & <-)%IH). now exists ((i, j) :: W).
      + intros ([|[a j] W] & H & [= L]). destruct H as (<- & E & H). exists j.
        repeat split; [apply in_range, (bounded _ E)|now apply is_edge|apply IH; eauto].
  Qed.

  Lemma lists_component_lengths i : lists (component_lengths i)
    (lengths (fun C => cycle G C /\ exists j, In j (map snd C) /\ reaches G i j /\ reaches G j i)).
  Proof.
    apply lists_lengths, (lists_filter lists_cycles). intro C. rewrite existsb_exists.
    setoid_rewrite mem_spec. setoid_rewrite filter_In. setoid_rewrite mem_spec.
    now setoid_rewrite (fun a b => lists_reachable a b).
  Qed.
End Enumeration.
