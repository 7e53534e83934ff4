classdef Polyhedron
    % Polyhedron - the set { x : A*x <= b, Ae*x == be }, which may be empty or unbounded
    %
    % mrep.Polyhedron(A, b) and mrep.Polyhedron(A, b, Ae, be) keep the rows as they are given. An Inf
    % in b is no bound. mrep.Polyhedron(S) takes those of a polytope of CORA, and polytope(H) converts
    % back. An mrep.Polytope gives its rows if it is given by rows, and else its halfspaces.
    %
    % Each row has a slack of its own: the tolerance times the range of that row over the set that is
    % tested against it, plus rounding. Methods that search take the options of mrep.Polytope.
    %
    % Example:
    %    H = mrep.Polyhedron([1 0; -1 0], [1; 1]);
    %    val = supportFunc(H, eye(2))

    properties (SetAccess = private)
        A = zeros(0, 1)
        b = zeros(0, 1)
        Ae = zeros(0, 1)
        be = zeros(0, 1)
    end

    methods

        function H = Polyhedron(S, varargin)
            % The methods call this with a command of the gateway that makes a polyhedron.
            if nargin == 0
                return
            elseif ischar(S)
                call = [{S}, varargin];
            elseif isa(S, 'mrep.Polytope')
                call = {'polyhedron_of', S.id, mrep.internal.parseOptions(varargin)};
            elseif isa(S, 'mPolytope') || (isa(S, 'polytope') && ~S.isHRep.val)
                % CORA's polytope has no rows while it is a list of vertices.
                wrapped = mPolytope(S);
                core = wrapped.core;
                call = {'polyhedron_of', core.id, mrep.internal.parseOptions(varargin)};
            elseif isa(S, 'mrep.Polyhedron') || isa(S, 'polytope')
                call = [{'polyhedron_new'}, mrep.internal.parseRows(S.A, S.b, {S.Ae, S.be})];
            elseif nargin == 2 || nargin == 4
                call = [{'polyhedron_new'}, mrep.internal.parseRows(S, varargin{1}, varargin(2:end))];
            else
                error('mrep:type', 'expected A and b, or a set with rows, but got a %s', class(S));
            end
            rows = cell(1, 4);
            [rows{:}] = mrep_mex(call{:});
            H.A = rows{1};
            H.b = rows{2};
            H.Ae = rows{3};
            H.be = rows{4};
            mrep.internal.pinOnce();
        end

        function n = dim(H)
            % dim - the dimension of the space
            %
            % Example:
            %    n = dim(mrep.Polyhedron([1 0 0], 1))
            n = size(H.A, 2);
        end

        function res = isEmpty(H, varargin)
            % isEmpty - whether the rows conflict by more than their rounding
            %
            % Example:
            %    res = isEmpty(mrep.Polyhedron([1; -1], [0; -1]))
            rows = mrep.internal.rowsOf(H);
            res = mrep_mex('polyhedron_is_empty', rows{:}, mrep.internal.parseOptions(varargin));
        end

        function res = isBounded(H, varargin)
            % isBounded - whether the set holds no ray, which an empty one doesn't
            %
            % Example:
            %    res = isBounded(mrep.Polyhedron(eye(2), [1; 1]))
            rows = mrep.internal.rowsOf(H);
            res = mrep_mex('polyhedron_is_bounded', rows{:}, mrep.internal.parseOptions(varargin));
        end

        function val = supportFunc(H, dir, type, varargin)
            % supportFunc - the bound of dir' * x over the set, for each column of dir
            % type is 'upper' (the default), 'lower' or 'range', as for an mrep.Polytope.
            % An upper bound is Inf if there is none, and -Inf if the set is empty.
            %
            % Example:
            %    val = supportFunc(mrep.Polyhedron([1 0; -1 0], [1; 1]), eye(2))
            if nargin < 3
                type = 'upper';
            end
            rows = mrep.internal.rowsOf(H);
            options = mrep.internal.parseOptions(varargin);
            dir = mrep.internal.asDouble(dir);
            along = @(sign) sign * mrep_mex('polyhedron_support', rows{:}, sign * dir, options) + 0;
            switch mrep.internal.oneOf(type, {'upper', 'lower', 'range'})
                case 'upper'
                    val = along(1);
                case 'lower'
                    val = along(-1);
                otherwise
                    val = [along(-1)', along(1)'];
            end
        end

        function res = contains(H, S, varargin)
            % contains - whether the set holds each column of a matrix, or all of another set
            %
            % Example:
            %    H = mrep.Polyhedron([1 0; -1 0], [1; 1]);
            %    res = [contains(H, [0 2; 9 0]), contains(H, mrep.Polytope([0 1; 0 1]))]
            rows = mrep.internal.rowsOf(H);
            options = mrep.internal.parseOptions(varargin);
            if isa(S, 'mrep.Polytope')
                res = mrep_mex('lies_in', S.id, rows{:}, options);
            elseif isobject(S)
                inner = mrep.internal.rowsOf(S);
                res = mrep_mex('polyhedron_is_subset', inner{:}, rows{:}, options);
            else
                res = mrep_mex('polyhedron_contains', rows{:}, mrep.internal.asDouble(S), options);
            end
        end

        function roles = rowRoles(H, varargin)
            % rowRoles - for each row of A: 0 if redundant, 1 for a facet, 2 for an implicit equality
            % Of rows that repeat each other, the first is the facet. An empty set raises mrep:empty.
            %
            % Example:
            %    roles = rowRoles(mrep.Polyhedron([1 0; 2 0; 0 1; 0 -1], [1; 2; 0; 0]))
            rows = mrep.internal.rowsOf(H);
            options = mrep.internal.parseOptions(varargin);
            roles = double(mrep_mex('polyhedron_row_roles', rows{:}, options));
        end

        function R = minimal(H, varargin)
            % minimal - the same set by its facets and independent equalities
            %
            % Example:
            %    R = minimal(mrep.Polyhedron([1 0; 2 0; 0 1; 0 -1], [1; 2; 0; 0]))
            rows = mrep.internal.rowsOf(H);
            R = mrep.Polyhedron('polyhedron_minimal', rows{:}, mrep.internal.parseOptions(varargin));
        end

        function R = and(H, S, varargin)
            % and - the intersection H & S, which has the rows of both
            % With an mrep.Polytope it is that set cut by the rows, or [] if nothing is left.
            %
            % Example:
            %    H = mrep.Polyhedron([1 0; -1 0], [1; 1]);
            %    R = H & mrep.Polyhedron([0 1], 1)
            if isa(S, 'mrep.Polytope')
                R = and(S, H, varargin{:});
            else
                rows = [mrep.internal.rowsOf(H), mrep.internal.rowsOf(S)];
                R = mrep.Polyhedron('polyhedron_intersection', rows{:});
            end
        end

        function R = plus(H, v)
            % plus - the set H + v, moved by a vector
            %
            % Example:
            %    R = mrep.Polyhedron([1 1], 1) + [2; 3]
            if isnumeric(H)
                [H, v] = deal(v, H);
            end
            rows = mrep.internal.rowsOf(H);
            R = mrep.Polyhedron('polyhedron_translate', rows{:}, mrep.internal.asDouble(v));
        end

        function R = minus(H, v)
            % minus - the set H - v, moved by the opposite of a vector
            %
            % Example:
            %    R = mrep.Polyhedron([1 1], 1) - [2; 3]
            R = H + -mrep.internal.asDouble(v);
        end

        function R = preimage(H, M)
            % preimage - the set { x : M*x lies in H }, for a matrix of any shape and rank
            %
            % Example:
            %    R = preimage(mrep.Polyhedron(2, 1), [1 3])
            rows = mrep.internal.rowsOf(H);
            R = mrep.Polyhedron('polyhedron_preimage', rows{:}, mrep.internal.asDouble(M));
        end

        function R = minkDiff(H, P, varargin)
            % minkDiff - the set { x : x + P lies in H } for an mrep.Polytope P, which may be empty
            %
            % Example:
            %    R = minkDiff(mrep.Polyhedron([1 1], 5), mrep.Polytope.fromBox([-1; -1], [1; 1]))
            rows = mrep.internal.rowsOf(H);
            P = mrep.Polytope(P);
            options = mrep.internal.parseOptions(varargin);
            R = mrep.Polyhedron('polyhedron_difference', rows{:}, P.id, options);
        end

        function P = toPolytope(H, varargin)
            % toPolytope - the set as an mrep.Polytope, or [] if it is empty
            % toPolytope(H, M) is its image under a matrix, and only that must be bounded.
            %
            % Example:
            %    P = toPolytope(mrep.Polyhedron([1 0; -1 0], [1; 1]), [3 0])
            M = [];
            if mod(numel(varargin), 2) == 1
                M = mrep.internal.asDouble(varargin{1});
                varargin(1) = [];
            end
            rows = mrep.internal.rowsOf(H);
            options = mrep.internal.parseOptions(varargin);
            P = mrep.internal.unlessEmpty('polyhedron_to_polytope', rows{:}, M, options);
        end

        function S = polytope(H)
            % The same rows as a polytope of CORA, but for those that bound nothing.
            bounding = isfinite(H.b);
            S = polytope(H.A(bounding, :), H.b(bounding, :), H.Ae, H.be);
        end

    end
end
