classdef LinearSystem
    % LinearSystem - the system x' = A*x + B*u, where u is any point of a set at any time
    %
    % mrep.LinearSystem(A, B, inputs) takes an mrep.Polytope as the inputs. B and inputs may be [] or
    % left out, and without B the input is added as it is. Sparse matrices stay sparse. The options
    % 'Discrete' and 'ConstantInputs' may follow, each with true or false.
    %
    % mrep.LinearSystem(sys, params) converts CORA's linearSys or linearSysDT, with params.U, params.W
    % and its offset c. Sets of CORA can stand for any set here.
    %
    % Time starts at 0, and a discrete system counts it in steps. A horizon is the last time, or
    % [first, last]. A trajectory is a struct of a start, n + 1 times, and n columns of inputs that
    % each act from one time to the next. The methods take the options of mrep.Polytope.
    %
    % Example:
    %    spring = mrep.LinearSystem([0 1; -1 0], [0; 1], mrep.Polytope([-1 1]));
    %    [lower, upper] = peak(spring, [0; 0], [1; 0], 2 * pi)

    properties (SetAccess = private)
        A = 0
        B = []
        inputs = []
        isDiscrete = false
        hasConstantInputs = false
    end

    methods

        function sys = LinearSystem(A, varargin)
            if nargin == 0
                return
            end
            count = find(cellfun(@(x) ischar(x) || isstring(x), [varargin, {''}]), 1) - 1;
            given = [varargin(1:count), {[], []}];
            isCoras = isa(A, 'linearSys') || isa(A, 'linearSysDT');
            if count > 2 - isCoras || mod(numel(varargin) - count, 2) == 1
                error('mrep:argument', 'expected A, B and the inputs, and then pairs of options');
            elseif isCoras
                sys.isDiscrete = isa(A, 'linearSysDT');
                [A, given{1}, given{2}] = mrep.internal.fromCora(A, given{1});
            end
            for i = count + 1:2:numel(varargin)
                if strcmp(mrep.internal.oneOf(varargin{i}, {'Discrete', 'ConstantInputs'}), 'discrete')
                    sys.isDiscrete = logical(varargin{i + 1});
                else
                    sys.hasConstantInputs = logical(varargin{i + 1});
                end
            end
            sys.A = mrep.internal.asMap(A);
            sys.B = mrep.internal.asMap(given{1});
            if ~(isnumeric(given{2}) && isempty(given{2}))
                sys.inputs = mrep.internal.asPolytope(given{2});
            end
            parts = mrep.internal.partsOf(sys);
            mrep_mex('system_input_dim', parts{:});
            mrep.internal.pinOnce();
        end

        function n = dim(sys)
            % dim - the number of states
            %
            % Example:
            %    n = dim(mrep.LinearSystem(eye(3)))
            n = size(sys.A, 1);
        end

        function m = inputDim(sys)
            % inputDim - the length of an input, which is 0 if there is none
            %
            % Example:
            %    m = inputDim(mrep.LinearSystem(eye(2), [0; 1], mrep.Polytope([-1 1])))
            m = 0;
            if isobject(sys.inputs)
                m = dim(sys.inputs);
            end
        end

        function [lower, upper, trajectory] = peak(sys, start, dir, horizon, varargin)
            % peak - brackets the largest dir' * x from any point of start, at any time of the horizon
            % No trajectory exceeds upper, and the one returned attains lower. They differ by at most the
            % tolerance times the range of that largest value, plus rounding.
            %
            % Example:
            %    [lower, upper, trajectory] = peak(mrep.LinearSystem([0 1; -1 0]), [0; 1], [1; 0], 3)
            parts = mrep.internal.partsOf(sys);
            start = mrep.internal.asPolytope(start);
            [lower, upper, x0, times, held] = mrep_mex('system_peak', parts{:}, start.id, ...
                mrep.internal.asDouble(dir), mrep.internal.asWindow(horizon), ...
                mrep.internal.parseOptions(varargin));
            trajectory = struct('start', x0, 'times', times', 'inputs', held);
        end

        function [isSafe, trajectory] = verify(sys, start, horizon, kind, region, varargin)
            % verify - whether all trajectories stay in a region ('Safe'), or out of it ('Avoid')
            % The region is an mrep.Polyhedron, or a polytope that counts as its rows. Within its slack a
            % trajectory counts as being in it. A no comes with one that fails at its last time.
            %
            % Example:
            %    turn = mrep.LinearSystem([0 1; -1 0]);
            %    isSafe = verify(turn, [0; 1], 10, 'Avoid', mrep.Polyhedron(-eye(2), [-0.8; -0.8]))
            parts = mrep.internal.partsOf(sys);
            start = mrep.internal.asPolytope(start);
            avoid = strcmp(mrep.internal.oneOf(kind, {'Safe', 'Avoid'}), 'avoid');
            if isa(region, 'interval') || isa(region, 'zonotope')
                region = polytope(region);
            end
            rows = mrep.internal.rowsOf(region);
            [isSafe, x0, times, held] = mrep_mex('system_verify', parts{:}, start.id, rows{:}, ...
                double(avoid), mrep.internal.asWindow(horizon), mrep.internal.parseOptions(varargin));
            trajectory = [];
            if ~isSafe
                trajectory = struct('start', x0, 'times', times', 'inputs', held);
            end
        end

        function tube = reach(sys, start, horizon, steps, varargin)
            % reach - sets that hold all states at equal steps from 0 to horizon, and between them
            % reach(sys, start, horizon, steps, C) gives those of C*x. The result has the times, and the
            % cell arrays at and during. Those at the times are exact if the system is discrete, or has no
            % input that can change. For a discrete system steps equals horizon, and during is empty.
            %
            % Example:
            %    tube = reach(mrep.LinearSystem(-1), [1 2], log(4), 2);
            %    val = mrep.Polytope.supportMany(tube.at, 1)
            output = [];
            if mod(numel(varargin), 2) == 1
                output = mrep.internal.asMap(varargin{1});
                varargin(1) = [];
            end
            parts = mrep.internal.partsOf(sys);
            start = mrep.internal.asPolytope(start);
            horizon = mrep.internal.asDouble(horizon);
            steps = mrep.internal.asDouble(steps);
            ids = mrep_mex('system_reach', parts{:}, start.id, horizon, steps, output, ...
                mrep.internal.parseOptions(varargin));
            sets = cell(1, size(ids, 2));
            for i = 1:numel(sets)
                sets{i} = mrep.Polytope('id', ids(:, i));
            end
            tube = struct('times', linspace(0, horizon, steps + 1), 'at', {sets(1:steps + 1)}, ...
                          'during', {sets(steps + 2:end)}, 'output', output);
        end

        function states = simulate(sys, trajectory, varargin)
            % simulate - the state of a trajectory at each of its times, as columns
            % simulate(sys, start, times, inputs) takes its parts. The inputs need not lie in the
            % system's set, and are [] if it has none.
            %
            % Example:
            %    mass = mrep.LinearSystem([0 1; 0 0], [0; 1], mrep.Polytope([-1 1]));
            %    states = simulate(mass, [0; 0], [0 1 2], [1 -1])
            if isstruct(trajectory)
                varargin = [{trajectory.times, trajectory.inputs}, varargin];
                trajectory = trajectory.start;
            elseif numel(varargin) < 2
                error('mrep:argument', 'expected a trajectory, or a start with times and inputs');
            end
            parts = mrep.internal.partsOf(sys);
            times = mrep.internal.asDouble(varargin{1});
            held = mrep.internal.asDouble(varargin{2});
            if isempty(held) && (inputDim(sys) == 0 || isscalar(times))
                held = zeros(inputDim(sys), max(numel(times) - 1, 0));
            end
            states = mrep_mex('system_simulate', parts{:}, mrep.internal.asDouble(trajectory), held, ...
                times, mrep.internal.parseOptions(varargin(3:end)));
        end

        function han = plot(sys, tube, trajectory, dims, varargin)
            % plot - draws a tube and a trajectory, over time for one of dims or in the plane for two
            % Either may be []. dims is 1 by default, and counts the tube's outputs. Properties of a patch
            % may follow. The handles are those of the patch and of the line.
            %
            % Example:
            %    turn = mrep.LinearSystem([0 1; -1 0]);
            %    start = mrep.Polytope.fromBox([0; 0.9], [0.1; 1]);
            %    [~, ~, worst] = peak(turn, start, [1; 0], 3);
            %    plot(turn, reach(turn, start, 3, 30), worst, [1 2])
            if nargin < 4
                dims = 1;
            end
            if ~any(numel(dims) == [1 2])
                error('mrep:dimension', 'one or two coordinates can be drawn');
            end
            newplot();
            [han, output] = deal([]);
            if ~isempty(tube)
                [han, output] = deal(mrep.internal.drawTube(tube, dims, varargin), tube.output);
            end
            if nargin > 2 && ~isempty(trajectory)
                times = linspace(0, trajectory.times(end), 500);
                if sys.isDiscrete
                    times = round(times);
                end
                times = union(trajectory.times, times);
                pieces = cumsum(ismember(times(1:end - 1), trajectory.times));
                values = simulate(sys, trajectory.start, times, trajectory.inputs(:, pieces));
                if ~isempty(output)
                    values = output * values;
                end
                points = [times; values(dims, :)];
                han = [han, line(points(end - 1, :), points(end, :), 'Color', [0.78 0.16 0.16])];
            end
            if nargout == 0
                clear han
            end
        end

    end
end
