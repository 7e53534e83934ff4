classdef Polytope
    % Polytope - a convex polytope in the M-representation, with exact sums, hulls and maps
    %
    % mrep.Polytope(V) is the convex hull of the columns of V. The static methods fromZonotope,
    % fromBox, fromSegments, fromConstraints, fromHalfspaces, fromChain, fromM and fromZ take other
    % forms. A polytope is a value that never changes, and copies share their memory. It is never
    % empty: an empty result is []. Keep several in a cell array, as there are no arrays of them.
    %
    % Methods that search take two options, as name-value pairs:
    %    'Tolerance'  relative to the set's width along each coordinate (default 1e-9)
    %    'Timeout'    seconds after which the call raises mrep:cancelled (default Inf)
    %
    % Example:
    %    P = mrep.Polytope([0 2 0; 0 0 2]);
    %    R = [1 1; 0 1] * P + mrep.Polytope.fromBox([-1; -1], [1; 1]);
    %    val = supportFunc(R, [1; 0])

    properties (SetAccess = private, Hidden, Transient)
        % The key in the gateway's registry
        id = zeros(0, 1, 'uint64')
        % Frees the polytope when the last copy of the object goes
        owner
    end

    methods

        function P = Polytope(V, varargin)
            % The methods call this with a command of the gateway that makes a polytope, or its id.
            if nargin == 0
                return
            elseif nargin == 2 && strcmp(V, 'id')
                key = varargin{1};
            elseif nargin > 1 && ischar(V)
                key = mrep_mex(V, varargin{:});
            elseif nargin > 1
                error('mrep:argument', 'expected only points; for A and b, see fromHalfspaces');
            elseif isa(V, 'mrep.Polytope')
                P = V;
                return
            else
                key = mrep_mex('from_vertices', mrep.internal.asDouble(V));
            end
            P.owner = mrep.internal.ownerOf(key);
            P.id = key;
        end

        % Each has a file of its own. Octave finds them in a package only if they are declared.
        d = dim(P)
        h = basisCount(P)
        p = factorCount(P)
        k = constraintCount(P)
        res = isChain(P)
        [lower, upper] = bounds(P, varargin)
        bytes = serialize(P)
        varargout = getM(P, varargin)
        varargout = getZ(P, varargin)
        varargout = getChain(P)
        [c, G, A, b] = getLifted(P)
        R = plus(P, Q)
        R = minus(P, v)
        R = uminus(P)
        R = mtimes(M, P)
        R = convHull(P, Q, method)
        R = cartProd(P, Q, method)
        R = project(P, dims)
        R = and(P, Q, varargin)
        R = cut(P, A, b, varargin)
        R = minkDiff(P, Q, varargin)
        R = innerDifference(P, Q, varargin)
        R = preimage(P, M, varargin)
        Q = uncut(P)
        c = center(P, varargin)
        c = centroid(P, varargin)
        [c, radius] = inscribedBall(P, varargin)
        t = ray(P, origin, dirs, varargin)
        t = scalingToHold(P, Q, origin, varargin)
        [V, facets] = faces(P, varargin)
        [c, G] = getZonotope(P, varargin)
        X = evaluate(P, factors, varargin)
        [val, x] = supportFunc(P, dir, type, varargin)
        b = erodeHalfspaces(P, A, b, varargin)
        res = contains(P, S, varargin)
        res = isIntersecting(P, S, varargin)
        res = isequal(P, Q, varargin)
        [inside, factors, separator] = locate(P, x, varargin)
        [val, x, y] = distance(P, Q, varargin)
        V = vertices(P, varargin)
        val = volume(P, varargin)
        [A, b, Ae, be] = halfspaces(P, varargin)
        r = affineDim(P, varargin)
        R = toChain(P, varargin)
        R = compact(P, varargin)
        R = reduce(P, method, varargin)
        R = overapproximate(P, h, varargin)
        Z = enclosingZonotope(P, h, varargin)
        R = underapproximate(P, h, varargin)
        X = randPoint(P, N, type, varargin)
        disp(P)
        saved = saveobj(P)
        han = plot(P, dims, varargin)

    end

    methods (Hidden)

        function P = subsasgn(~, index, P)
            if ~(isscalar(index) && strcmp(index.type, '()'))
                error('mrep:type', 'a polytope never changes');
            end
            mrep.internal.onlySet([{P}, index.subs(~cellfun(@(i) isequal(i, 1), index.subs))]);
        end

        function P = horzcat(varargin)
            P = mrep.internal.onlySet(varargin);
        end

        function P = vertcat(varargin)
            P = mrep.internal.onlySet(varargin);
        end

        function P = cat(~, varargin)
            P = mrep.internal.onlySet(varargin);
        end

    end

    methods (Static)

        function P = fromZonotope(c, G)
            % fromZonotope - the zonotope c + G * [-1, 1]^h
            %
            % Example:
            %    P = mrep.Polytope.fromZonotope([0; 0], [1 0 1; 0 1 1])
            P = mrep.Polytope('from_zonotope', mrep.internal.columnsFor(c, G), ...
                mrep.internal.asDouble(c));
        end

        function P = fromChain(s, B)
            % fromChain - the chain that starts at s and walks B from its last column
            %
            % Example:
            %    P = mrep.Polytope.fromChain([0; 0], [0 1; 1 0])
            P = mrep.Polytope('from_chain', mrep.internal.columnsFor(s, B), ...
                mrep.internal.asDouble(s));
        end

        function P = fromSegments(starts, ends)
            % fromSegments - the sum of the segments between matching columns
            %
            % Example:
            %    P = mrep.Polytope.fromSegments(zeros(2), [1 1; 0 1])
            P = mrep.Polytope('from_segments', mrep.internal.asDouble(starts), ...
                mrep.internal.asDouble(ends));
        end

        function P = fromBox(lower, upper)
            % fromBox - the axis-aligned box between two corners
            %
            % Example:
            %    P = mrep.Polytope.fromBox([0; 0], [1; 2])
            P = mrep.Polytope('from_box', mrep.internal.asDouble(lower), ...
                mrep.internal.asDouble(upper));
        end

        function P = fromHalfspaces(A, b, varargin)
            % fromHalfspaces - the set { x : A*x <= b }, which must be bounded, as its vertices
            % As in CORA, equalities Ae, be may follow. Then come the options.
            % An Inf in b is no bound.
            %
            % Example:
            %    P = mrep.Polytope.fromHalfspaces(-eye(3), zeros(3, 1), [1 1 1], 1)
            [rows, options] = mrep.internal.parseRows(A, b, varargin);
            [A, b, Ae, be] = rows{:};
            if ~isempty(be)
                [A, b] = deal([A; Ae; -Ae], [b(:); be(:); -be(:)]);
            end
            P = mrep.Polytope('from_halfspaces', A, b, options);
        end

        function P = fromConstraints(A, b, varargin)
            % fromConstraints - the same set as a cut of a box, or [] if it is empty
            % It takes the arguments of fromHalfspaces, lists no vertices, and suits any dimension.
            %
            % Example:
            %    P = mrep.Polytope.fromConstraints([-eye(50); ones(1, 50)], [zeros(50, 1); 1])
            [rows, options] = mrep.internal.parseRows(A, b, varargin);
            P = mrep.internal.unlessEmpty('from_constraints', rows{:}, options);
        end

        function P = fromM(s, B, E, varargin)
            % fromM - the convex hull of an M-representation (see getM)
            %
            % Example:
            %    P = mrep.Polytope.fromM([0; 0], [0 1; 1 0], [1 0; 1 1])
            P = mrep.Polytope('from_m', mrep.internal.columnsFor(s, B), ...
                mrep.internal.asDouble(E), mrep.internal.asDouble(s), ...
                              mrep.internal.parseOptions(varargin));
        end

        function P = fromZ(c, G, E, varargin)
            % fromZ - the convex hull of a Z-representation (see getZ)
            %
            % Example:
            %    P = mrep.Polytope.fromZ([0; 0], [0 1; 1 0], eye(2))
            P = mrep.Polytope('from_z', mrep.internal.columnsFor(c, G), ...
                mrep.internal.asDouble(E), mrep.internal.asDouble(c), ...
                              mrep.internal.parseOptions(varargin));
        end

        function P = deserialize(bytes, varargin)
            % deserialize - the set that serialize stored
            % Takes the option 'Timeout', as each cut is checked by a linear program.
            %
            % Example:
            %    P = mrep.Polytope.deserialize(serialize(mrep.Polytope([0 1])))
            P = mrep.Polytope('deserialize', bytes, mrep.internal.parseOptions(varargin));
        end

        function P = loadobj(saved)
            % loadobj - the set that saveobj stored
            %
            % Example:
            %    P = mrep.Polytope.loadobj(saveobj(mrep.Polytope([0 1])))
            P = mrep.Polytope.deserialize(saved.bytes);
        end

        function val = supportMany(sets, dirs, varargin)
            % supportMany - the support of a cell array of n sets in m directions
            % The result is m by n. What the sets share is computed once. Takes the option 'Timeout'.
            %
            % Example:
            %    P = mrep.Polytope([0 2 0; 0 0 2]);
            %    val = mrep.Polytope.supportMany({P, P + P}, eye(2))
            ids = mrep.internal.idsOf(sets);
            if ~isempty(sets) && isrow(dirs) && dim(sets{1}) > 1
                dirs = dirs';
            end
            val = mrep_mex('support_many', ids, mrep.internal.asDouble(dirs), ...
                mrep.internal.parseOptions(varargin));
        end

        function [x, y] = outlines(sets, dims, sides, varargin)
            % outlines - polygons around the projections of a cell array of n sets on two coordinates
            % x and y are sides by n, as patch takes them. dims is [1 2] by default, and sides 64.
            % What the sets share is computed once. Takes the option 'Timeout'.
            %
            % Example:
            %    [x, y] = mrep.Polytope.outlines({mrep.Polytope.fromBox([0; 0], [2; 1])}, [1 2], 4)
            if nargin < 2
                dims = [1 2];
            end
            if nargin < 3
                sides = 64;
            end
            corners = mrep_mex('outlines', mrep.internal.idsOf(sets), mrep.internal.asDouble(dims), ...
                mrep.internal.asDouble(sides), mrep.internal.parseOptions(varargin));
            x = reshape(corners(1, :), sides, []);
            y = reshape(corners(2, :), sides, []);
        end

    end
end
