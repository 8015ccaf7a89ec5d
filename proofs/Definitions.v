(** * The definitions

    Everything that Theorems.v speaks of. The names are those of docs/quantities.md; the paper is
    Charron-Bost, Függer and Nowak, arXiv:1111.4600. Nodes are numbered from 0. *)

From Coq Require Export List Arith QArith Qminmax Qround.
Export ListNotations.
Open Scope nat_scope.

(** ** Numbers

    A count is read as a rational where one is needed. [==] is equality of rationals. *)

Coercion of_nat (n : nat) : Q := inject_Z (Z.of_nat n).
Definition ceil (a : Q) : Q := inject_Z (Qceiling a).

Definition least (P : nat -> Prop) n := P n /\ forall m, P m -> n <= m.
Definition greatest (P : nat -> Prop) n := P n /\ forall m, P m -> m <= n.
Definition is_gcd (P : nat -> Prop) g := forall d, Nat.divide d g <-> forall n, P n -> Nat.divide d n.
Definition is_lcm (P : nat -> Prop) l := forall m, Nat.divide l m <-> forall n, P n -> Nat.divide n m.

(** [m] is the largest, or the least, value of [f] on the set [P]. *)
Definition maximum {T} (P : T -> Prop) (f : T -> Q) m :=
  (exists t, P t /\ f t == m) /\ forall t, P t -> (f t <= m)%Q.
Definition minimum {T} (P : T -> Prop) (f : T -> Q) m :=
  (exists t, P t /\ f t == m) /\ forall t, P t -> (m <= f t)%Q.

(** The max-plus semiring: [None] is −∞. [Qred] only puts a fraction in lowest terms. *)
Definition oplus (a b : option Q) :=
  match a, b with Some a, Some b => Some (Qmax a b) | None, c | c, None => c end.
Definition otimes (a b : option Q) :=
  match a, b with Some a, Some b => Some (Qred (a + b)) | _, _ => None end.
Definition equal (a b : option Q) :=
  match a, b with Some a, Some b => a == b | None, None => True | _, _ => False end.
(** The largest value of [f] on the set [P], or −∞ if that is empty. *)
Definition supremum {T} (P : T -> Prop) (f : T -> Q) (a : option Q) :=
  match a with Some m => maximum P f m | None => forall t, ~ P t end.
(** The value of an entry; only used where the entry is finite. *)
Definition value (a : option Q) : Q := match a with Some a => a | None => 0 end.

(** ** Graphs (§2.1)

    A graph is a set of edges. A walk (the paper's "path") is the list of its edges. *)

Notation edge := (nat * nat)%type.

Fixpoint walk (G : edge -> Prop) (i : nat) (W : list edge) (j : nat) : Prop :=
  match W with
  | [] => i = j
  | e :: rest => fst e = i /\ G e /\ walk G (snd e) rest j
  end.
Definition nodes (i : nat) (W : list edge) := i :: map snd W.
Definition path G P := exists i j, walk G i P j /\ NoDup (nodes i P).
Definition closed_walk G W := exists k, walk G k W k /\ W <> [].
Definition cycle G C := exists k, walk G k C k /\ C <> [] /\ NoDup (map snd C).
Definition lengths (P : list edge -> Prop) n := exists W, P W /\ length W = n.
Definition reaches G i j := exists W, walk G i W j.
Definition closed_walk_of_length G k n := exists W, walk G k W k /\ length W = n.

(** [c] is the gcd of the cycle lengths in the strongly connected component of node [i]. *)
Definition cyclicity G i c :=
  is_gcd (lengths (fun C => cycle G C /\ exists j, In j (map snd C) /\ reaches G i j /\ reaches G j i)) c.

(** ** Systems

    [A i j] is the weight of the edge i → j, and [v] the initial vector. Entries from [size] on are ignored. *)

Record system := { size : nat; A : nat -> nat -> option Q; v : nat -> option Q }.

(** The system with these rows and this vector. *)
Definition from_rows (rows : list (list (option Q))) (vector : list (option Q)) :=
  {| size := length rows; A i j := nth j (nth i rows []) None; v i := nth i vector None |}.

Section System.
  Variable s : system.

  Definition graph (e : edge) := fst e < size s /\ snd e < size s /\ A s (fst e) (snd e) <> None.
  Definition irreducible := (exists e, graph e) /\ forall i j, i < size s -> j < size s -> reaches graph i j.
  Definition finite_vector := forall i, i < size s -> v s i <> None.

  Definition w (e : edge) : Q := value (A s (fst e) (snd e)).
  Definition weight (W : list edge) : Q := fold_right (fun e rest => w e + rest)%Q 0%Q W.
  Definition mean (C : list edge) : Q := weight C / length C.

  (** The orbit: x(0) = v and x(n + 1) = A ⊗ x(n). *)
  Definition A_times (y : nat -> option Q) i :=
    fold_right oplus None (map (fun j => otimes (A s i j) (y j)) (seq 0 (size s))).
  Fixpoint x (n : nat) : nat -> option Q := match n with 0 => v s | S m => A_times (x m) end.

  (** The rest of this section depends on the largest cycle mean. *)
  Variable rho : Q.

  (** The weight of a walk once [rho] is taken off each edge, as the paper does by assuming ϱ = 0. *)
  Definition normalised_weight (W : list edge) : Q := weight W - rho * length W.

  Definition critical_cycle C := cycle graph C /\ mean C == rho.
  Definition critical_graph e := exists C, critical_cycle C /\ In e C.
  Definition critical i := exists C, critical_cycle C /\ In i (map snd C).
  Definition free i := i < size s /\ ~ critical i.
  Definition free_graph e := graph e /\ free (fst e) /\ free (snd e).
  Definition critical_cyclicities c := exists k, critical k /\ cyclicity critical_graph k c.

  (** [e] is at least the exploration penalty (§4) of each critical component. *)
  Definition explored_from e :=
    forall k c n, critical k -> cyclicity critical_graph k c -> e <= n -> Nat.divide c n ->
      closed_walk_of_length critical_graph k n.

  (** x(n + q) = q·rho + x(n) for all n ≥ [start]. *)
  Definition periodic_from (q start : nat) :=
    forall n i, start <= n -> i < size s -> equal (x (n + q) i) (otimes (Some (q * rho)%Q) (x n i)).

  (** Each finite entry of x(n) is the weight, with [v] at its end, of a walk through a critical node. *)
  Definition heaviest_are_critical n :=
    forall i a, i < size s -> x n i = Some a ->
      exists W j b, walk graph i W j /\ length W = n /\ Exists critical (nodes i W) /\
        v s j = Some b /\ weight W + b == a.
End System.

(** ** The quantities

    [describes s q] says that [s] is irreducible and that the numbers in [q] are those of [s]. Its first part,
    [has_parameters], is what the bounds are made of. *)

Record quantities := {
  N : nat; N_nc : nat; rho : Q; rho_nc : option Q; w_min : Q; w_max_nc : Q; norm_v : Q;
  cr : nat; cd : nat; p : nat; cd_nc : nat; cr_c : nat; cyc_c : nat; d_c : nat; ep_c : nat;
  period : nat; transient : nat; onset : nat }.

Record has_parameters (s : system) (q : quantities) : Prop := {
  is_irreducible : irreducible s;
  is_N : N q = size s;
  is_N_nc : exists F, NoDup F /\ (forall i, In i F <-> free s (rho q) i) /\ length F = N_nc q;
  is_rho : maximum (cycle (graph s)) (mean s) (rho q);
  is_rho_nc : supremum (cycle (free_graph s (rho q))) (mean s) (rho_nc q);
  is_w_min : minimum (graph s) (w s) (w_min q);
  is_w_max_nc : maximum (free_graph s (rho q)) (w s) (w_max_nc q) \/
                (forall e, ~ free_graph s (rho q) e) /\ w_max_nc q == rho q;
  is_norm_v : finite_vector s ->
              maximum (fun '(i, j) => i < size s /\ j < size s)
                      (fun '(i, j) => value (v s i) - value (v s j))%Q (norm_v q);
  is_cr : greatest (lengths (cycle (graph s))) (cr q);
  is_cd : greatest (lengths (path (graph s))) (cd q);
  is_p : is_lcm (lengths (cycle (graph s))) (p q);
  is_cd_nc : greatest (lengths (path (free_graph s (rho q)))) (cd_nc q);
  is_cr_c : greatest (lengths (critical_cycle s (rho q))) (cr_c q);
  is_cyc_c : is_lcm (critical_cyclicities s (rho q)) (cyc_c q);
  is_d_c : greatest (critical_cyclicities s (rho q)) (d_c q);
  is_ep_c : least (explored_from s (rho q)) (ep_c q) }.

Record describes (s : system) (q : quantities) : Prop := {
  parameters :> has_parameters s q;
  is_period : least (fun m => 1 <= m /\ exists start, periodic_from s (rho q) m start) (period q);
  is_transient : least (periodic_from s (rho q) (period q)) (transient q);
  is_onset : least (fun start => forall n, start <= n -> heaviest_are_critical s (rho q) n) (onset q) }.

(** [claim] holds for every irreducible matrix of any size, with every finite vector. *)
Definition always (claim : system -> quantities -> Prop) :=
  forall s q, describes s q -> finite_vector s -> claim s q.

(** ** The bounds

    All arithmetic here is that of the rationals. *)

Section Bounds.
  Variable q : quantities.
  Local Open Scope Q_scope.

  (** [a]/gap, where gap = rho − rho_nc. It is 0 if the gap is infinite. *)
  Definition over_gap a := match rho_nc q with Some r => a / (rho q - r) | None => 0 end.
  Definition up := w_max_nc q - rho q.
  Definition low := rho q - w_min q.

  (** The bounds of Theorem 2 and Corollary 1, with [u] where the paper has [up]. *)
  Definition critical_bound u :=
    Qmin (cd_nc q + over_gap (norm_v q + u * cd_nc q + low * cd q))
         (over_gap (norm_v q + u * cd_nc q + low * (N_nc q + cr_c q - 1))).
  Definition simple_critical_bound u := over_gap (norm_v q + (u + low) * (N q - 1)).

  Definition B_c := critical_bound up.
  Definition B_c_simple := simple_critical_bound up.
  Definition B_c_safe := Qmax (if 0 <? N_nc q then cd_nc q + 1 else 0) (ceil (critical_bound (Qmax up 0))).
  Definition B_c_simple_safe := Qmax (N_nc q) (ceil (simple_critical_bound (Qmax up 0))).

  Definition pump_e := (d_c q - 1) * cr q + (d_c q + 1) * cd q + ep_c q.
  Definition pump_r := (cr_c q - 1) * cr q + (cr_c q + 1) * cd q.
  Definition pump_e_simple := d_c q - 1 + 2 * d_c q * (N q - 1) + ep_c q.
  Definition pump_r_simple := cr_c q - 1 + 2 * cr_c q * (N q - 1).

  Definition B_e := Qmax B_c pump_e.
  Definition B_r := Qmax B_c pump_r.
  Definition B_ha := Qmax B_c (N q * N q).
End Bounds.

(** From length [L] on, a walk through a critical node can be brought to any congruent length without loss. *)
Definition pumps s q (L : Q) :=
  forall i W j (n : nat), walk (graph s) i W j -> Exists (critical s (rho q)) (nodes i W) ->
    (L <= n)%Q -> n mod p q = length W mod p q ->
    exists V, walk (graph s) i V j /\ length V = n /\
      (normalised_weight s (rho q) W <= normalised_weight s (rho q) V)%Q.

(** A walk through [k], shorter than N² and congruent modulo [d], can stand for the walk [W] from [i] to [j]. *)
Definition shortens s q k d i (W : list edge) j :=
  exists V, walk (graph s) i V j /\ In k (nodes i V) /\ length V < N q * N q /\ length V mod d = length W mod d /\
    (normalised_weight s (rho q) W <= normalised_weight s (rho q) V)%Q.
